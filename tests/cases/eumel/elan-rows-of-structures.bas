10 CALL
     LET size = 4, PUPIL = STRUCT (TEXT name, ROW 3 INT marks), CLASS = ROW size PUPIL;
     INT PROC total (PUPIL CONST p): p.marks (1) + p.marks [2] + p.marks (3) END PROC total;
     PROC swap (PUPIL VAR a, b): PUPIL CONST kept :: a; a := b; b := kept END PROC swap;
     CLASS VAR class :: CLASS: (PUPIL: ("Eva", ROW 3 INT: (3, 3, 2)), PUPIL: ("Udo", [1, 2, 1]),
                                ["Ina", [4, 5, 4]], ["Max", [2, 2, 2]]);
     sort the class;
     show the class.

     sort the class:
       INT VAR i, j;
       FOR i FROM size - 1 DOWNTO 1 REP
         FOR j FROM 1 UPTO i REP
           IF total (this) > total (next) THEN swap (this, next) FI
         PER
       PER.

     this: class (j).
     next: class (j + 1).

     show the class:
       FOR j FROM 1 UPTO size REP this.marks (1) INCR 10; put (this.name); put (total (this)) PER
20 END
