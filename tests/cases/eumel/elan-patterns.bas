10 CALL
     IF ("report.txt" LIKE "*.txt") AND ("report" UNLIKE "*.txt") THEN put ("joker") FI;
     IF "key=42" LIKE any ** 1 + "=" + any ("0123456789") ** 2 THEN put (match (1)); put (match (2)); put (match pos (2)) FI;
     IF "das" LIKE ("D" OR "d") + any (2, - "xyz") THEN put ("article") FI; line;
     TEXT VAR symbol; INT VAR type;
     scan ("my name := 3.5e-2 (* c *) ** MAX (""a""""b""); x");
     REP next symbol (symbol, type); put (symbol + "/" + text (type)) UNTIL type >= 7 PER
20 END
