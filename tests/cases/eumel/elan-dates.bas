10 CALL
     REAL CONST moment :: date ("29.02.84") + time ("13:05:09");
     put (date (moment)); put (day (moment)); put (month (moment + day)); put (year (moment)); put (time of day (moment)); line;
     put (date (date ("31.12.1999") + day)); put ((date ("1.1.2001") - date ("1.1.01")) / day); put (time (3.0 * hour + 61.5)); line;
     IF clock (1) > date ("1.1.2020") AND clock (0) < minute THEN put (LENGTH date) FI;
     put (date ("29.02.85"))
20 END
