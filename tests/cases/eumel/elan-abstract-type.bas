10 CALL
     PACKET fractions DEFINES FRACTION, :=, /, +, *, <, text:
       TYPE FRACTION = STRUCT (INT above, below);
       OP := (FRACTION VAR a, FRACTION CONST b): CONCR (a) := CONCR (b) END OP :=;
       OP := (FRACTION VAR a, INT CONST n): a := n / 1 END OP :=;
       FRACTION OP / (INT CONST a, b): FRACTION: (a DIV gcd (a, b), b DIV gcd (a, b)) END OP /;
       FRACTION OP + (FRACTION CONST a, b):
         (a.above * b.below + b.above * a.below) / (a.below * b.below)
       END OP +;
       FRACTION OP * (FRACTION CONST a, b): (a.above * b.above) / (a.below * b.below) END OP *;
       BOOL OP < (FRACTION CONST a, b): a.above * b.below < b.above * a.below ENDOP <;
       TEXT PROC text (FRACTION CONST a): text (a.above) + "/" + text (a.below) END PROC text;
       INT PROC gcd (INT CONST a, b): IF b = 0 THEN a ELSE gcd (b, a MOD b) FI END PROC gcd
     END PACKET fractions;
     FRACTION VAR sum :: 0;
     INT VAR i;
     FOR i FROM 1 UPTO 6 REP sum := sum + 1 / i PER;
     put (text (sum)); put (text (1 / 2 + 1 / 3 * (3 / 4)));
     IF 1 / 3 < 1 / 2 THEN put ("less") FI
20 END
