//! Colours, and following the prompt. The language server's tests cover the rest.

use mundart_dialect::{Dialect, EUMEL, MINI, PC100, RDK, SCP};
use mundart_document::Document;
use mundart_intake::{Alphabet, Intake};

/// `text` with each coloured part in brackets, after the first letter of its colour.
fn coloured(dialect: &'static Dialect, text: &str) -> String {
    let (document, mut units) = (Document::new(Some(dialect), text), Vec::from_iter(text.encode_utf16()));
    for (range, colour) in document.colours().into_iter().rev() {
        let [start, end] = [range.start, range.end].map(|it| document.offset(it) as usize);
        units.insert(end, b']'.into());
        units.splice(start..start, format!("[{:.1}:", format!("{colour:?}")).encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

#[test]
fn each_dialect_is_coloured_by_its_own_words() {
    assert_eq!(
        coloured(&SCP, "10 print \"😀 IF\";A1+2.5:goto 10 'IF 1\r\n20 TOTAL=1"),
        "[L:10] [K:print] [T:\"😀 IF\"];A1+[N:2.5]:[K:goto] [L:10] [R:'IF 1]\r\n[L:20] TOTAL=[N:1]"
    );
    assert_eq!(coloured(&PC100, "10 FORI=ATOB:REM\"X"), "[L:10] [K:FOR]I=A[K:TO]B:[R:REM\"X]");
    assert_eq!(coloured(&RDK, "10 PRINT 'IF',1"), "[L:10] [K:PRINT] [T:'IF'],[N:1]");
    assert_eq!(coloured(&EUMEL, "10 PRINT x\n20 REM IF"), "[L:10] [K:PRINT] x\n[L:20] [R:REM IF]");
    assert_eq!(coloured(&MINI, "DATA 00 \";\" ; why\nO00"), "DATA 00 [T:\";\"] [R:; why]\nO00");
}

fn following(text: &str, program: &str) -> String {
    let mut alphabet = Alphabet::default();
    let source = Intake::new(Some(&SCP)).read("", program.as_bytes(), &mut alphabet).unwrap();
    Document::new(Some(&SCP), text).following(&source.loaded.program, &alphabet)
}

#[test]
fn what_the_prompt_has_not_changed_stays_as_it_was_written() {
    let text = "My title\n10 print \"ä\"\n\n20 ?2\n30 a=1:\n\rb=2\nunfinished";
    assert_eq!(
        following(text, "10 PRINT \"ä\"\n15 X=1\n20 PRINT 3\n30 A=1:\n\rB=2\n40 END"),
        "My title\n10 print \"ä\"\n15 X=1\n\n20 PRINT 3\n30 a=1:\n\rb=2\nunfinished\n40 END\n"
    );
    assert_eq!(following("10 a=1", "10 A=1\n20 END"), "10 a=1\n20 END\n");
}

#[test]
fn another_program_or_a_hidden_row_gives_the_plain_listing() {
    assert_eq!(following("My title\n10 a=1\n", "5 B=2"), "5 B=2\n");
    assert_eq!(following("10 a=1\n20 b=1\n20 b=2\n", "10 A=1"), "10 A=1\n");
}
