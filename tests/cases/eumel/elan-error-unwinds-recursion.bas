10 CALL
     INT PROC depth (INT CONST n):
       TEXT CONST mark :: text (n);
       IF n = 0 THEN enable stop; errorstop ("bottom") FI;
       IF n = 3 THEN disable stop ELSE enable stop FI;
       INT CONST below :: depth (n - 1);
       IF is error THEN out (error message); clear error; LEAVE depth WITH 0 FI;
       out (mark); below + 1
     END PROC depth;
     put (depth (6));
     PROC leaves an error: disable stop; errorstop ("left") END PROC leaves an error;
     leaves an error; put ("never")
20 END
