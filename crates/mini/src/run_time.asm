; The run-time part. A routine may change any register.

bdos	equ 5

; Prints the text at DE and a line end, and returns to CP/M.
finish:	ldax d
	ora a
	jz leave
	mov c,a
	push d
	call co
	pop d
	inx d
	jmp finish
leave:	call crlf
	jmp 0

crlf:	mvi c,13
	call co
	mvi c,10
	jmp co

; Prints A as two hexadecimal digits.
prac:	push psw
	rlc
	rlc
	rlc
	rlc
	call putdig
	pop psw
putdig:	ani 0FH
	mov e,a
	mvi d,0
	lxi h,digits
	dad d
	mov c,m
	jmp co

; Reads two hexadecimal digits into A.
gethex:	call digit
	rlc
	rlc
	rlc
	rlc
	push psw
	call digit
	pop b
	ora b
	ret

; Reads and echoes keys up to one from 0 on, and gives its value in A.
digit:	mvi c,6
	mvi e,0FFH
	call bdos
	ora a
	jz digit
	cpi 3		; Ctrl-C
	jz 0
	push psw
	mov c,a
	call co
	pop psw
	sui 30H
	jc digit
	cpi 10
	rc
	sui 7
	ani 0FH
	ret

; Prints the character in C. Tabs and backspaces follow the rules of
; the BASIC console, which counts columns up to 255.
co:	lxi h,column
	mov a,c
	cpi 8
	jz back
	cpi 9
	jz tab
	cpi 13
	jz home
	cpi 20H
	jc send
	inr m
	jnz send
	dcr m
	jmp send
back:	mov a,m
	ora a
	rz
	dcr m
	jmp send
home:	mvi m,0
send:	mov e,c
	mvi c,2
	jmp bdos

tab:	mvi b,8
blank:	push b
	mvi c,20H
	call co
	pop b
	lda column
	ani 7
	rz
	dcr b
	jnz blank
	ret

	ds 64
stack:
akku:	db 0
column:	db 0
digits:	db '0123456789abcdef'
