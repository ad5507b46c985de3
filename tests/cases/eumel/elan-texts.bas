10 CALL
     TEXT VAR t :: "Hallo Welt";
     put (subtext (t, 7)); put (pos (t, "l", 5)); put (pos (t, "l", 5, 8)); put (pos (t, "A", "Z", 2));
     put (text (t, 3, 7)); put (code (t SUB 0)); put (3 * "ab"); line;
     change (t, 1, 5, "Ade"); insert char (t, ",", 4); delete char (t, 1); replace (t, 2, "XY"); replace (t, 0, "?");
     put (t); put (compress ("  a b ") + "|"); put ("a""b"65""); line;
     IF ("Müller" LEXEQUAL "mueller") AND ("b" LEXGREATER "A") AND "B" < "a" THEN put ("ordered") FI;
     put (int ("12x")); IF NOT last conversion ok THEN put ("bad") FI;
     put (real (" 1.5e2 ")); IF last conversion ok THEN put ("good") FI; line;
     put (text (-12, 5)); put (text (123, 2)); put (text (2.345, 7, 2)); put (text (-1234.5678, 12)); line;
     t := ""; t CAT -2; t CAT 300; insert int (t, 2, min int); put (t ISUB 1); put (t ISUB 2); put (t ISUB 3);
     t := 16 * " "; replace (t, 2, 0.1); put (t RSUB 2); 5 TIMESOUT "-"; out text ("abc", 2, 5); out ("|")
20 END
