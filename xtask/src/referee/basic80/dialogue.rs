//! Puts questions to the original by typing at its prompt.
//!
//! A short program is typed first. Each question then runs it once, so a fatal error costs only that answer.
//! No error trap is set, because that would hide the value that the original goes on with.

use crate::referee::console::{keyword, run, symbol};
use crate::referee::topics::{Topic, Type};
use std::io;

/// Typed before each question, so that its echo divides the screen. The empty line leaves the line editor,
/// which a syntax error opens.
const DIVIDER: &str = "\n'\n";

/// The original's answers to `questions`.
pub fn ask(command: &[String], topic: Topic, questions: &[String]) -> io::Result<Vec<String>> {
    let typed: Vec<Vec<String>> = questions.iter().map(|question| keys(topic, question)).collect();
    let mut script = format!("WIDTH 255\n{}\n", program(topic));
    for lines in &typed {
        script += &format!("{DIVIDER}{}\n", lines.join("\n"));
    }
    script += &format!("{DIVIDER}SYSTEM\n");

    let screen = run(command, &script)?;
    let parts: Vec<&str> = screen.split(DIVIDER).collect();
    if parts.len() != questions.len() + 2 {
        let answered = parts.len().saturating_sub(2);
        return Err(io::Error::other(format!("{}: {answered} answers to {} questions", topic.name(), typed.len())));
    }
    Ok(parts[1..].iter().zip(&typed).map(|(part, lines)| answer(part, lines)).collect())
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
    let start = String::from("GOTO 1");
    let text = question.trim_matches('"');
    let (numbers, picture) = question.split_once(' ').unwrap_or((question, ""));
    let numbers = format!("&H{}", numbers.replace(',', ",&H"));
    match topic {
        // The remark stays if the original refuses the line.
        Topic::Constant => vec!["9 REM".into(), format!("9 ={text}"), start],
        Topic::Read(_) => vec![format!("9 DATA {text}"), start],
        Topic::Val => vec![start, text.into()],
        Topic::Using(_) => vec![start, numbers, picture.into()],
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
    let draw = "IF N% THEN FOR I%=1 TO N%:R!=RND:NEXT";
    let one = |kind| input(kind, &["X"], "");
    let two = |kind| input(kind, &["X", "Y"], "");
    let lines = match topic {
        Topic::Operate(kind, operator) => {
            let formula = format!("X{s}{}Y{s}", symbol(operator), s = suffix(kind));
            vec![two(kind), assign(kind.result(), &formula)]
        }
        Topic::Compare(kind) => vec![two(kind), format!("PRINT (X{s}<Y{s})-(X{s}>Y{s})", s = suffix(kind))],
        Topic::Apply(kind, function) => {
            vec![one(kind), assign(kind.result(), &format!("{}(X{})", keyword(function), suffix(kind)))]
        }
        Topic::Convert(from, to) => vec![one(from), assign(to, &format!("X{}", suffix(from)))],
        Topic::Print(kind) => vec![one(kind), format!(r#"PRINT "[";STR$(X{});"]""#, suffix(kind))],
        Topic::Using(kind) => {
            vec![one(kind), format!(r#"LINE INPUT F$:PRINT "[";:PRINT USING F$;X{};:PRINT "]""#, suffix(kind))]
        }
        Topic::Rnd | Topic::Randomize => {
            let (kind, middle) = match topic {
                Topic::Rnd => (Type::Single, "R!=RND(X!)"),
                _ => (Type::Integer, "RANDOMIZE X%:R!=RND(0)"),
            };
            vec![
                "CLEAR".into(),
                input(kind, &["X"], ",N%"),
                draw.into(),
                middle.into(),
                draw.into(),
                show(Type::Single),
            ]
        }
        Topic::Constant => {
            return SHOW_CONSTANT.replace("SINGLE", &show(Type::Single)).replace("DOUBLE", &show(Type::Double));
        }
        Topic::Val => vec!["LINE INPUT T$".into(), assign(Type::Double, "VAL(T$)")],
        Topic::Read(kind) => vec![format!("READ R{}:{}", suffix(kind), show(kind))],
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

fn suffix(kind: Type) -> char {
    match kind {
        Type::Integer => '%',
        Type::Single => '!',
        Type::Double => '#',
    }
}

/// The last letter of `CVI`, `CVS` or `CVD`.
fn letter(kind: Type) -> char {
    match kind {
        Type::Integer => 'I',
        Type::Single => 'S',
        Type::Double => 'D',
    }
}
