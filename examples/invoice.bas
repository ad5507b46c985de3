00010 REM Takes an order, and hands it to invoice2.bas. For EUMEL BASIC.
00020 COMMON customer$, lines, total
00030 DCL S (lines, count)
00040 FILES "ORDER"
00050 SCRATCH: 1
00060 DISP "Customer";
00070 RKB customer$ EOF 190
00080 lines = 0
00090 total = 0
00100 DISP "Count, article, price (nothing to finish)";
00110 INPUT count, article$, price EOF 170
00120 WRITE: 1, count, article$, price
00130 lines = lines + 1
00140 total = total + count * price
00150 GOTO 100
00160
00170 IF lines = 0 THEN 190
00180 CHAIN "invoice2"
00190 END
