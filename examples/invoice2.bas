00010 REM Prints the order that invoice.bas has taken. For EUMEL BASIC.
00020 COMMON name$, rows, net
00030 DCL S (rows, row, count)
00040 FILES "ORDER"
00050 :"#### 'LLLLLLLLLLLLLLLLLLL #####.## ######.##"
00060 :"     'LLLLLLLLLLLLLLLLLLL          ######.##"
00070 DEF FNcents (amount) = ENT (amount * 100 + 0.5) / 100
00080 PRINT "Invoice for "; name$
00090 FOR row = 1 TO rows
00100 READ: 1, count, article$, price
00110 PRINT USING 50, count, article$, price, count * price
00120 NEXT row
00130 CALL
      put line (44 * "-")
00140 tax = FNcents (net * 0.14)
00150 PRINT USING 60, "Net", net, "Tax, 14%", tax, "Total", net + tax
00160 END
