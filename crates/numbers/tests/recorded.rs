//! Answers recorded from the originals. `cargo xtask referee` makes the samples, and compares on far larger ones.

mod topics;
mod wide_topics;

use mundart_numbers::{Formats, Release};

/// Checks the section of `sample` with this name.
fn differences(sample: &str, name: &str, answer: impl Fn(&str) -> String) -> String {
    let section = sample.lines().skip_while(|line| *line != name).skip(1);
    let cases: Vec<_> = section.map_while(|line| line.split_once('\t')).collect();
    assert!(!cases.is_empty(), "nothing is recorded for {name}");
    let mut differences = String::new();
    for (question, recorded) in cases {
        let ours = answer(question);
        if ours != recorded {
            differences += &format!("{name} {question}\n  recorded {recorded}\n  ours     {ours}\n");
        }
    }
    differences
}

fn check_release(release: Release, sample: &str) {
    let check = |topic: topics::Topic| differences(sample, &topic.name(), |question| topic.answer(question));
    let differences: String = topics::Topic::all(release).into_iter().map(check).collect();
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn every_topic_agrees_with_basi() {
    check_release(Release::V52, include_str!("recorded_scp.txt"));
}

#[test]
fn every_topic_agrees_with_basic_80_5_21() {
    check_release(Release::V521, include_str!("recorded_mbasic.txt"));
}

#[test]
fn every_topic_agrees_with_basic_80_4_51() {
    check_release(Release::V451, include_str!("recorded_mbasic4.txt"));
}

#[test]
fn every_topic_agrees_with_basc() {
    check_release(Release::Compiled, include_str!("recorded_basc.txt"));
}

fn check_wide(formats: Formats, sample: &str) {
    let check = |topic: wide_topics::Topic| differences(sample, &topic.name(), |question| topic.answer(question));
    let differences: String = wide_topics::Topic::all(formats).into_iter().map(check).collect();
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn every_topic_agrees_with_the_pc_100() {
    check_wide(Formats::MBF40, include_str!("recorded_pc100.txt"));
}

#[test]
fn every_topic_agrees_with_tdl() {
    check_wide(Formats::MBF48, include_str!("recorded_tdl.txt"));
}
