10 CALL
     THESAURUS VAR names :: empty thesaurus; TEXT VAR next; INT VAR index;
     insert (names, "a"); insert (names, "b"); insert (names, "c"); delete (names, "b", index); put (index);
     rename (names, "a", "z"); IF NOT (names CONTAINS "a") THEN put (link (names, "c")) FI;
     index := 0; REP get (names, next, index); out (next) UNTIL index = 0 PER; put (highest entry (names))
20 END
