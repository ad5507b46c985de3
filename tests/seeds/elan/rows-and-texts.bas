10 a = 2
20 CALL
      LET n = 3; ROW n ROW 2 INT VAR r :: [[5, -7], [9, 1], [0, 2]]; INT VAR i, s :: 0;
      FOR i FROM n DOWNTO 1 WHILE s < 99 CAND i > 0 REP s INCR r [i] [1] MOD 4; r (1) := r (i) UNTIL s = 7 PER;
      TEXT VAR t :: 2 * "a""b"; t CAT text (round (a / 3.0, 2), 6, 2) + text (4, 2) + subtext (t, 2, 3);
      change all (t, "a", "oo"); replace (t, 1, "z"); get (s); put line (t + (t SUB s) + size); line (pos (t, "o", 2)).
      size: SELECT s OF CASE 1, 2: "small" OTHERWISE compress (text (t, 9)) END SELECT.
30 DISP USING "$$$.## #.##^^^^ 'CCC", a, a, "x"
40 END
