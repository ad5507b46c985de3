//! The library, as another program uses it.

use mundart::{Host, Interpreter, State, Value};
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::rc::Rc;

#[derive(Clone, Default)]
struct Memory(Rc<RefCell<HashMap<String, Vec<u8>>>>);

impl Host for Memory {
    fn read_file(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.0.borrow().get(name).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn write_file(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().insert(name.into(), contents.into());
        Ok(())
    }

    fn port_in(&mut self, port: u8) -> u8 {
        port + 1
    }
}

#[test]
fn slices_of_one_statement_and_single_keys_change_nothing() {
    for (dialect, text) in [
        ("scp", "10 FOR I=1 TO 2:FOR J=1 TO 2:IF J=2 THEN INPUT \"N\";A:S=S+A\n20 NEXT J,I:PRINT S"),
        ("pc100", "10 FORI=1TO2:INPUTA:S=S+A:NEXT:PRINTS"),
        ("rdk", "10 S=0;FOR I=1 TO 2;GOSUB 30;NEXT I\n20 PRINT S;STOP\n30 INPUT A;S=S+A;RETURN"),
        ("eumel", "10 INPUT a\n20 INPUT b\n30 s=a+b\n40 DISP s\n50 END"),
        ("basicode", "1000 A=9:GOTO 20\n1010 INPUT A:INPUT B:S=A+B:GOSUB 100:HO=5:VE=2:GOSUB 110:PRINT S"),
    ] {
        let (mut whole, mut sliced) = [(); 2].map(|()| Interpreter::load(text.as_bytes(), dialect).unwrap()).into();
        let mut keys = b"12\r30\r".iter();
        whole.type_keys(keys.as_slice());
        assert_eq!(whole.run(1000), State::Ended);
        while let state @ (State::Paused | State::NeedsKeys) = sliced.run(1) {
            if state == State::NeedsKeys {
                sliced.type_keys(&[*keys.next().unwrap()]);
            }
        }
        assert_eq!((sliced.take_output(), sliced.screen()), (whole.take_output(), whole.screen()), "{dialect}");
        assert!(sliced.get("s") == Some(Value::Number(42.0)) && sliced.screen().contains("42"), "{dialect}");
    }
}

#[test]
fn a_host_gives_files_and_ports() {
    let memory = Memory::default();
    let text = b"10 OPEN \"O\",1,\"F\":PRINT#1,N$;INP(6):CLOSE:OPEN \"I\",1,\"F\":LINE INPUT#1,L$";
    let mut basic = Interpreter::with_host(text, mundart::detect(text), memory.clone()).unwrap();
    basic.set("n$", Value::Text(b"port".into())).unwrap();
    assert_eq!((basic.run(99), basic.get("L$")), (State::Ended, Some(Value::Text(b"port 7 ".into()))));
    assert!(memory.0.borrow()["F"].starts_with(b"port 7 \r\n"));
}

#[test]
fn mistakes_are_errors() {
    assert!(Interpreter::load(b"10 END", "cobol").is_err() && Interpreter::load(b"END", "scp").is_err());
    let mut basic = Interpreter::load(b"10 A%=1:RETURN", "scp").unwrap();
    for (name, value) in
        [("A%", Value::Number(1e9)), ("A%", Value::Text(vec![])), ("B", Value::Number(1.0)), ("", Value::Number(1.0))]
    {
        assert!(basic.set(name, value).is_err(), "{name}");
    }
    assert!(matches!(basic.run(9), State::Failed(error) if error.line == Some(10)));
}
