//! What programs call themselves.

use mundart_media::tape::{Kind, Recording};

#[test]
fn a_title_is_the_first_remark_with_words_or_else_the_first_text_printed() {
    for (text, title) in [
        ("\n1000 A=200:GOTO20:REM ** BIO  (TEIL 2) **\n1010 REM NOT THIS", Some("BIO (TEIL 2)")),
        ("10 PRINT \"A:REM B\"\n20 REM ******\n30 rem\x1B[Moon", Some("Moon")),
        ("10 PREMIUM=1:PRINT TAB(9);\"- LANDER -\"", Some("LANDER")),
        ("10 A=1\n20 REM 1984", None),
    ] {
        assert_eq!(Recording::new(Kind::BasicodeProgram, None, text).title().as_deref(), title);
    }
    assert_eq!(Recording::new(Kind::BasicodeData, None, "10 REM DATA").title(), None);
}
