10 CALL
     (* A comment (* can hold *) another. *) {So} #can these be#
     LET größe = 1 000, tiny = 2.5 e-1, long = "one text
      in two rows";
     INT OPERATOR % (INT CONST a, b): a * b DIV 100 END OPERATOR %
     PROCEDURE show (TEXT CONST t): put (t) END PROCEDURE show;
     INT VAR i IF(größe DIV10%7)=7THEN show (long) END IF;
     REPEAT put (tiny) UNTIL TRUE END REPEAT;
     FOR i FROM 1 UPTO 3 REP SELECT i OF CASE 1: out ("a") CASE -1, 3: out ("c") OTHERWISE: out ("-") END SELECT ENDREP
20 END
