//! Runs a thermostat that is written in BASIC, and plays the room that it heats.

use mundart::{Host, Interpreter, State, Value};

const THERMOSTAT: &[u8] = b"\
10 FOR I=1 TO 8
20 T=INP(1):PRINT T;
30 OUT 2,-(T<WANTED)
40 NEXT";

struct Room {
    degrees: u8,
}

impl Host for Room {
    fn port_in(&mut self, _port: u8) -> u8 {
        self.degrees
    }

    fn port_out(&mut self, _port: u8, heats: u8) {
        self.degrees = if heats == 0 { self.degrees - 1 } else { self.degrees + 2 };
    }
}

fn main() -> Result<(), mundart::Error> {
    let mut basic = Interpreter::with_host(THERMOSTAT, "scp", Room { degrees: 15 })?;
    basic.set("WANTED", Value::Number(20.0))?;
    while basic.run(10) == State::Paused {
        println!("so far: {}", basic.screen().trim_end());
    }
    Ok(())
}
