//! Puts questions to the original by typing at its prompt.
//!
//! A short program is typed first. Each question then runs it once, so a fatal error costs only that answer.
//! No error trap is set, because that would hide the value that the original goes on with.

use super::compiler;
use crate::referee::console::{Original, keyword, symbol};
use crate::referee::topics::{Kind, Topic, Type, goes_on};
use mundart_numbers::Release;
use std::io;

/// Typed before each question, so that its echo divides the screen. The empty line leaves the line editor,
/// which a syntax error opens.
const DIVIDER: &str = "\n'\n";

/// The original's answers to `questions`.
pub fn ask(original: Original, topic: Topic, questions: &[String]) -> io::Result<Vec<String>> {
    if questions.is_empty() {
        return Ok(Vec::new());
    }
    let typed: Vec<Vec<String>> = questions.iter().map(|question| keys(topic, question)).collect();
    let screen = if topic.release == Release::Compiled {
        let keys: String = typed.iter().flat_map(|lines| &lines[1..]).map(|line| format!("{line}\n")).collect();
        compiler::run(original, topic.release, &looped(&program(topic)), &keys)?
    } else {
        let keys: String = typed.iter().map(|lines| format!("{DIVIDER}{}\n", lines.join("\n"))).collect();
        original.run(&[], &format!("WIDTH 255\nCLEAR 1000\n{}\n{keys}{DIVIDER}SYSTEM\n", program(topic)))?
    };
    let parts: Vec<&str> = screen.split(DIVIDER).collect();
    if parts.len() != questions.len() + 2 {
        let answered = parts.len().saturating_sub(2);
        return Err(io::Error::other(format!("{}: {answered} answers to {} questions", topic.name(), typed.len())));
    }
    Ok(parts[1..].iter().zip(&typed).map(|(part, lines)| answer(part, lines)).collect())
}

/// A compiled program has no prompt, so it must go round by itself, and tell its errors.
fn looped(program: &str) -> String {
    let messages: String =
        [2, 5, 6, 11].map(|n| format!("{} IF ERR={n} THEN PRINT \"{}\"\n", 30 + n, message(n))).concat();
    let start = r#"0 WIDTH 255:PRINT:PRINT "'":ON ERROR GOTO 30"#;
    format!("{start}\n{program}\n20 RUN\n30 REM\n{messages}50 RESUME 20")
}

/// What the interpreters say for an error.
pub fn message(number: u8) -> String {
    match number {
        2 => "Syntax error".into(),
        5 => "Illegal function call".into(),
        6 => "Overflow".into(),
        11 => "Division by zero".into(),
        _ => format!("Error {number}"),
    }
}

/// What is left of a part of the screen without prompts, echo and line numbers.
fn answer(part: &str, typed: &[String]) -> String {
    let before_prompt = part.rsplit_once("\nOk").map_or(part, |(before, _)| before);
    let is_echo = |line: &str| typed.iter().any(|keys| keys == line.trim_start_matches("? "));
    let printed = before_prompt.lines().filter(|line| !matches!(*line, "" | "Ok") && !is_echo(line));
    let lines = printed.map(|line| line.split(" in ").next().unwrap_or(line).replace('=', "").trim().to_owned());
    lines.collect::<Vec<_>>().join("; ")
}

/// The lines to type for one question.
fn keys(topic: Topic, question: &str) -> Vec<String> {
    let start = String::from(if matches!(topic.kind, Kind::Rnd | Kind::Randomize) { "RUN" } else { "GOTO 1" });
    let text = question.trim_matches('"');
    let (numbers, picture) = question.split_once(' ').unwrap_or((question, ""));
    let numbers = format!("&H{}", numbers.replace(',', ",&H"));
    match topic.kind {
        // The remark stays if the original refuses the line.
        Kind::Constant => vec!["9 REM".into(), format!("9 ={text}"), start],
        Kind::Read(_) => vec![format!("9 DATA {text}"), start],
        Kind::Val => vec![start, text.into()],
        Kind::Using(_) => vec![start, numbers, picture.into()],
        _ => vec![start, numbers],
    }
}

/// Prints the type and value of the constant in line 9, and what follows it. It finds the line by way of
/// the string in line 8.
const SHOW_CONSTANT: &str = r#"1 GOSUB 8:V=VARPTR(A$):P=PEEK(V+1)+256*PEEK(V+2)+9:IF PEEK(P)<>240 THEN END
2 P=P+1:T=PEEK(P):POKE V,8:POKE V+2,(P+1)\256:POKE V+1,(P+1) MOD 256
3 IF T=29 THEN N=4:PRINT "Single ";:R!=CVS(A$):SINGLE;:GOTO 7
4 IF T=31 THEN N=8:PRINT "Double ";:R#=CVD(A$):DOUBLE;:GOTO 7
5 IF T=15 THEN N=1:R%=ASC(A$) ELSE IF T>16 AND T<27 THEN N=0:R%=T-17 ELSE N=2:R%=CVI(A$)
6 PRINT "Integer ";HEX$(R%);
7 T=PEEK(P+N+1):IF T=0 THEN PRINT " end":END ELSE IF T=32 THEN PRINT " blank":END ELSE PRINT " more":END
8 A$="x":RETURN"#;

fn program(topic: Topic) -> String {
    let draw = "IF N% THEN FOR I%=1 TO N%:R!=RND(1):NEXT";
    let one = |kind| input(kind, &["X"], "");
    let two = |kind| input(kind, &["X", "Y"], "");
    let lines = match topic.kind {
        Kind::Operate(kind, operator) => {
            let formula = format!("X{s}{}Y{s}", symbol(operator), s = suffix(kind));
            vec![two(kind), assign(kind.result(), &formula)]
        }
        Kind::Compare(kind) => vec![two(kind), format!("PRINT (X{s}<Y{s})-(X{s}>Y{s})", s = suffix(kind))],
        Kind::Apply(kind, function) => {
            vec![one(kind), assign(kind.result(), &format!("{}(X{})", keyword(function), suffix(kind)))]
        }
        Kind::Convert(from, to) => vec![one(from), assign(to, &format!("X{}", suffix(from)))],
        Kind::Print(kind) => vec![one(kind), format!(r#"PRINT "[";STR$(X{});"]""#, suffix(kind))],
        Kind::Using(kind) => {
            vec![one(kind), format!(r#"LINE INPUT F$:PRINT "[";:PRINT USING F$;X{};:PRINT "]""#, suffix(kind))]
        }
        Kind::Rnd | Kind::Randomize => {
            let (kind, middle) = match topic.kind {
                Kind::Rnd => (Type::Single, "R!=RND(X!)"),
                _ => (Type::Integer, "RANDOMIZE X%:R!=RND(0)"),
            };
            let start = if goes_on(topic.release) { "REM" } else { "R!=RND(-1)" };
            vec![start.into(), input(kind, &["X"], ",N%"), draw.into(), middle.into(), draw.into(), show(Type::Single)]
        }
        Kind::Constant => {
            return SHOW_CONSTANT.replace("SINGLE", &show(Type::Single)).replace("DOUBLE", &show(Type::Double));
        }
        Kind::Val => vec!["LINE INPUT T$".into(), assign(Type::Double, "VAL(T$)")],
        Kind::Read(kind) => vec![format!("READ R{}:{}", suffix(kind), show(kind))],
    };
    lines.iter().zip(1..).map(|(line, number)| format!("{number} {line}")).collect::<Vec<_>>().join("\n")
}

/// Statements that read the words of each variable in `names`, and `more` besides.
fn input(kind: Type, names: &[&str], more: &str) -> String {
    let words = |name: &str| (0..kind.words()).map(|index| format!("{name}{index}%")).collect::<Vec<_>>();
    let list: Vec<String> = names.iter().flat_map(|name| words(name)).collect();
    let joined = names.iter().map(|name| {
        let bytes: Vec<String> = words(name).iter().rev().map(|word| format!("MKI$({word})")).collect();
        format!(":{name}{}=CV{}({})", suffix(kind), letter(kind), bytes.join("+"))
    });
    format!("INPUT {}{more}{}", list.join(","), joined.collect::<String>())
}

fn assign(kind: Type, formula: &str) -> String {
    format!("R{}={formula}:{}", suffix(kind), show(kind))
}

/// Statements that print the words of `R`. Those of a zero may hold leftovers, so they are cleared. The
/// leading `=` tells the line from an echo.
fn show(kind: Type) -> String {
    let words = (0..kind.words()).rev().map(|index| format!("HEX$(CVI(MID$(R$,{}))AND Z%)", 2 * index + 1));
    let words = words.collect::<Vec<_>>().join(r#"",""#);
    format!(r#"Z%=R{s}<>0:R$=MK{}$(R{s}):PRINT "="{words}"#, letter(kind), s = suffix(kind))
}

pub fn suffix(kind: Type) -> char {
    match kind {
        Type::Integer => '%',
        Type::Single => '!',
        Type::Double => '#',
    }
}

/// The last letter of `CVI`, `CVS` or `CVD`.
pub fn letter(kind: Type) -> char {
    match kind {
        Type::Integer => 'I',
        Type::Single => 'S',
        Type::Double => 'D',
    }
}
