//! One question for each rule that is too rare to be sure of a place in a small random sample.

use crate::referee::topics::Topic;

/// Topic and question.
const LANDMARKS: &[(&str, &str)] = &[
    // Just below a tie; 25 places below a power of two; past the top; below the bottom.
    ("single-subtract", "8140,0,6900,1"),
    ("single-subtract", "8100,0,6840,0"),
    ("single-add", "FFFF,FFFF,E780,0"),
    ("single-subtract", "100,1,100,0"),
    // Sums that overflow only in rounding.
    ("single-add", "FF7F,FFFF,E700,0"),
    ("double-add", "FF7F,FFFF,FFFF,FFFF,C700,0,0,0"),
    ("double-add", "FFFF,FFFF,FFFF,FFFF,C780,0,0,0"),
    // A product in the top binade overflows, even times 1.
    ("single-multiply", "FF00,0,8100,0"),
    ("double-multiply", "FF00,0,0,0,8100,0,0,0"),
    // Narrow overflows lose their sign, and the lowest quotients are zero.
    ("single-divide", "FF80,0,8000,0"),
    ("single-divide", "FF80,0,7F00,0"),
    ("single-divide", "FF80,0,7E00,0"),
    ("single-divide", "200,0,8100,0"),
    ("single-divide", "300,0,8140,0"),
    // A divisor in the top binade; the exponent that wraps round; the sign after division by zero.
    ("double-divide", "FF00,0,0,0,FF00,0,0,0"),
    ("double-divide", "FF00,0,0,0,7F00,0,0,0"),
    ("double-divide", "FF80,0,0,0,8000,0,0,0"),
    ("double-divide", "8180,0,0,0,0,0,0,0"),
    // -1 to the largest power that is allowed, and the next.
    ("single-power", "8180,0,987F,FFFF"),
    ("single-power", "8180,0,9900,0"),
    // A huge negative argument; 87.5.
    ("single-exp", "FF80,0"),
    ("single-exp", "872F,0"),
    // The sign of 0/0 when no fraction of a turn is left.
    ("single-tan", "A000,0"),
    ("single-tan", "A080,0"),
    // Just below a half; -.5; -32768.5.
    ("single-to-integer", "7F7F,FFFF"),
    ("double-to-integer", "813F,FFFF,F000,0"),
    ("single-to-integer", "8080,0"),
    ("single-to-integer", "9080,80"),
    ("double-to-single", "FFFF,FFFF,8000,0"),
    // 4.51 rounds first, and loses a borrow.
    ("double-floor", "823F,FFFF,FFFF,0"),
    ("double-floor", "9180,0,0,0"),
    // The field that loses its point; a huge number that loses its sign.
    ("single-using", "81C0,0 .#######^^^^"),
    ("single-using", "C080,0 ###-"),
    ("val", "\"1.25E-127\""),
    ("val", "\"1.5!\""),
    ("val", "\"3.141592653589793\""),
    ("constant", "\"123456789.5!\""),
    ("constant", "\"&H00001\""),
    ("constant", "\"&O17 )\""),
];

/// The landmarks of `topic`.
pub fn of(topic: Topic) -> impl Iterator<Item = String> {
    let name = topic.name();
    LANDMARKS.iter().filter(move |(topic, _)| *topic == name).map(|(_, question)| question.to_string())
}
