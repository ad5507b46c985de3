10 CALL
     FILE VAR f :: sequential file (output, "notes");
     put line (f, "first line"); put (f, 1); put (f, 2.5); put (f, "three"); line (f); line (f); write (f, "a;b"); write (f, ";c");
     input (f);
     TEXT VAR t; INT VAR i; REAL VAR x;
     get line (f, t); put (t); get (f, i); get (f, x); get (f, t); put (real (i) + x); put (t);
     WHILE NOT eof (f) REP get (f, t, ";"); put (t) PER; put (lines (f)); line;
     modify (f); to line (f, 3); delete record (f); to first record (f); insert record (f); write record (f, "zero");
     down (f, "th" + any (2, "er")); put (line no (f)); put (col (f)); put (word (f)); line;
     copy ("notes", "sorted"); sort ("sorted"); forget ("notes", quiet);
     sysout ("sorted"); put ("redirected"); line; sysout ("");
     f := sequential file (input, "sorted");
     WHILE NOT eof (f) REP get line (f, t); put line (t) PER;
     IF NOT exists ("notes") THEN put ("gone") FI;
     get line (f, t)
20 END
