//! Where a PulseAudio server may listen, as its own library would look for it.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

const USUAL_PORT: u16 = 4713;
const SYSTEM_SOCKET: &str = "/var/run/pulse/native";

#[derive(Debug, PartialEq)]
pub(super) enum Address {
    Socket(PathBuf),
    Network(String, u16),
}

pub(super) trait Connection: Read + Write {}

impl<T: Read + Write> Connection for T {}

/// The addresses to try in turn, given a way to read the environment. `PULSE_SERVER` is a list that replaces all others.
pub(super) fn candidates(variable: impl Fn(&str) -> Option<String>) -> Vec<Address> {
    let variable = |name| variable(name).filter(|value| !value.trim().is_empty());
    if let Some(servers) = variable("PULSE_SERVER") {
        return servers.split_whitespace().filter_map(parse).collect();
    }
    let of_user = || variable("XDG_RUNTIME_DIR").map(|folder| Path::new(&folder).join("pulse"));
    let own = variable("PULSE_RUNTIME_PATH").map(PathBuf::from).or_else(of_user).map(|folder| folder.join("native"));
    own.into_iter().chain([SYSTEM_SOCKET.into()]).map(Address::Socket).collect()
}

/// `[{machine}]` and then `[unix:]/path`, or `[tcp[4|6]:]host[:port]`. A socket of another machine is not found here.
fn parse(server: &str) -> Option<Address> {
    let server = server.strip_prefix('{').map_or(Some(server), |rest| Some(rest.split_once('}')?.1))?;
    if let Some(path) = server.strip_prefix("unix:").or(Some(server).filter(|it| it.starts_with('/'))) {
        return Some(Address::Socket(path.into()));
    }
    let server = ["tcp:", "tcp4:", "tcp6:"].iter().find_map(|kind| server.strip_prefix(kind)).unwrap_or(server);
    let (host, port) = match server.strip_prefix('[') {
        Some(rest) => rest.split_once(']').map(|(host, rest)| (host, rest.strip_prefix(':')))?,
        None => server.split_once(':').map_or((server, None), |(host, port)| (host, Some(port))),
    };
    Some(Address::Network(host.into(), port.map_or(Some(USUAL_PORT), |port| port.parse().ok())?))
}

impl Address {
    pub(super) fn may_exist(&self) -> bool {
        !matches!(self, Address::Socket(path) if !path.exists())
    }

    /// Nothing on the connection waits longer than `patience`.
    pub(super) fn connect(&self, patience: Duration) -> io::Result<Box<dyn Connection>> {
        match self {
            Address::Socket(path) => {
                let socket = UnixStream::connect(path)?;
                socket.set_read_timeout(Some(patience)).and(socket.set_write_timeout(Some(patience)))?;
                Ok(Box::new(socket))
            }
            Address::Network(host, port) => {
                let mut places = (host.as_str(), *port).to_socket_addrs()?;
                let socket = places
                    .find_map(|it| TcpStream::connect_timeout(&it, patience).ok())
                    .ok_or(io::ErrorKind::NotConnected)?;
                socket
                    .set_read_timeout(Some(patience))
                    .and(socket.set_write_timeout(Some(patience)))
                    .and(socket.set_nodelay(true))?;
                Ok(Box::new(socket))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Address::{Network, Socket};
    use super::*;

    fn under(variables: &[(&str, &str)]) -> Vec<Address> {
        candidates(|name| variables.iter().find(|it| it.0 == name).map(|it| it.1.into()))
    }

    #[test]
    fn a_named_server_may_have_any_of_its_forms() {
        let list = "unix:/a /b {f00}unix:/c tcp:one tcp4:two:5 tcp6:[::1]:6 three {unclosed four:x";
        let hosts =
            [("one", 4713), ("two", 5), ("::1", 6), ("three", 4713)].map(|(host, port)| Network(host.into(), port));
        let wanted: Vec<_> = ["/a", "/b", "/c"].map(|path| Socket(path.into())).into_iter().chain(hosts).collect();
        assert_eq!(under(&[("PULSE_SERVER", list), ("XDG_RUNTIME_DIR", "/x")]), wanted);
    }

    #[test]
    fn otherwise_it_is_in_a_runtime_folder() {
        assert_eq!(under(&[("PULSE_RUNTIME_PATH", "/p"), ("XDG_RUNTIME_DIR", "/x")])[0], Socket("/p/native".into()));
        assert_eq!(under(&[("PULSE_SERVER", ""), ("XDG_RUNTIME_DIR", "/x")])[0], Socket("/x/pulse/native".into()));
    }
}
