10 CALL
     put (7 DIV 2); put (-7 DIV 2); put (-7 MOD 3); put (2 ** 14); put (-3 ** 3); put (3 ** 9); put (2 ** -1); put (min int); line;
     put (12 AND 10); put (12 OR 3); put (lowest set (40)); INT VAR b :: 0; set bit (b, 15); put (b);
     rotate (b, 3); put (b); rotate (b, -2); put (b); line;
     put (round (2.567, 2)); put (floor (-2.5)); put (frac (2.25)); put (int (-2.9)); put (7.5 MOD 2.0); put (2.0 ** 10); line;
     put (sind (30.0)); put (cosd (90.0)); put (tand (45.0)); put (arctand (1.0)); put (log2 (1024.0)); put (ln (1.0)); line;
     REAL VAR x :: 123.0; put (decimal exponent (x)); set exp (-1, x); put (x);
     FOR b FROM max int - 1 UPTO max int REP put (b) PER;
     put (200 * 200)
20 END
