//! Answers recorded from BASIC-80 5.21. The `referee` example makes the sample, and compares on a far larger one.

mod topics;

use topics::Topic;

const SAMPLE: &str = include_str!("recorded.txt");

#[test]
fn every_topic_agrees_with_the_original() {
    let mut differences = String::new();
    for topic in Topic::all() {
        let name = topic.name();
        let section = SAMPLE.lines().skip_while(|line| *line != name).skip(1);
        let cases: Vec<_> = section.map_while(|line| line.split_once('\t')).collect();
        assert!(!cases.is_empty(), "nothing is recorded for {name}");
        for (question, recorded) in cases {
            let ours = topic.answer(question);
            if ours != recorded {
                differences += &format!("{name} {question}\n  recorded {recorded}\n  ours     {ours}\n");
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
}
