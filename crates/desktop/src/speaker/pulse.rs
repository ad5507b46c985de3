//! Sound on Linux, through the socket of PulseAudio or PipeWire. It needs no library.
//!
//! The server sets the pace: it asks for bytes whenever its buffer runs low.

use super::Queue;
use super::address::{self, Address, Connection};
use pulseaudio::protocol::{self, Command, CommandReply};
use std::fs;
use std::io::{BufReader, Read};
use std::time::Duration;

const RATE: u32 = 44_100;
const SAMPLE_BYTES: u32 = size_of::<f32>() as u32;
/// The sound that the server keeps in hand, a twentieth of a second. Tones are late by that much.
const BUFFER_BYTES: u32 = RATE / 20 * SAMPLE_BYTES;
/// A server that says nothing for this long counts as gone.
const PATIENCE: Duration = Duration::from_secs(5);

fn addresses() -> Vec<Address> {
    address::candidates(|name| std::env::var(name).ok())
}

pub(super) fn may_exist() -> bool {
    addresses().iter().any(Address::may_exist)
}

/// Gives `None` if the server fails.
pub(super) fn play_until_quiet(queue: &Queue) -> Option<()> {
    let mut server = addresses().iter().find_map(Server::connect)?;
    let stream = server.create_stream()?;
    let mut wanted = stream.requested_bytes;
    while !queue.is_quiet() {
        let samples = queue.take((wanted / SAMPLE_BYTES).min(RATE) as usize, RATE);
        let bytes: Vec<_> = samples.into_iter().flat_map(f32::to_le_bytes).collect();
        if !bytes.is_empty() {
            protocol::write_memblock(server.socket.get_mut(), stream.channel, &bytes, 0).ok()?;
        }
        wanted = server.next_request()?;
    }
    Some(())
}

struct Server {
    socket: BufReader<Box<dyn Connection>>,
    /// The newest protocol that both sides speak.
    version: u16,
    commands_sent: u32,
}

impl Server {
    fn connect(address: &Address) -> Option<Self> {
        let socket = address.connect(PATIENCE).ok()?;
        let version = protocol::MAX_VERSION;
        let mut server = Self { socket: BufReader::new(socket), version, commands_sent: 0 };

        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| fs::read(path).ok());
        // A server that trusts its own user still insists on a cookie of the right length.
        let cookie = cookie.unwrap_or_else(|| vec![0; 256]);
        let auth = protocol::AuthParams { version, supports_shm: false, supports_memfd: false, cookie };
        server.version = server.ask::<protocol::AuthReply>(&Command::Auth(auth))?.version.min(version);

        let mut properties = protocol::Props::new();
        properties.set(protocol::Prop::ApplicationName, c"mundart");
        server.ask::<protocol::SetClientNameReply>(&Command::SetClientName(properties))?;
        Some(server)
    }

    fn create_stream(&mut self) -> Option<protocol::CreatePlaybackStreamReply> {
        let format = protocol::SampleFormat::Float32Le;
        self.ask(&Command::CreatePlaybackStream(protocol::PlaybackStreamParams {
            sample_spec: protocol::SampleSpec { format, channels: 1, sample_rate: RATE },
            channel_map: protocol::ChannelMap::mono(),
            sink_name: Some(protocol::DEFAULT_SINK.to_owned()),
            buffer_attr: protocol::stream::BufferAttr { target_length: BUFFER_BYTES, ..Default::default() },
            flags: protocol::stream::StreamFlags { adjust_latency: true, ..Default::default() },
            ..Default::default()
        }))
    }

    fn ask<Reply: CommandReply>(&mut self, command: &Command) -> Option<Reply> {
        protocol::write_command_message(self.socket.get_mut(), self.commands_sent, command, self.version).ok()?;
        self.commands_sent += 1;
        protocol::read_reply_message(&mut self.socket, self.version).ok().map(|(_, reply)| reply)
    }

    /// Waits until the server wants more bytes, and gives their number.
    fn next_request(&mut self) -> Option<u32> {
        loop {
            // Each message is read whole, so that one we do not understand can be passed over.
            let length = protocol::read_descriptor(&mut self.socket).ok()?.length;
            let mut message = Vec::new();
            self.socket.by_ref().take(length.into()).read_to_end(&mut message).ok()?;
            if let Ok((_, Command::Request(request))) = Command::read_tag_prefixed(&mut &message[..], self.version) {
                return Some(request.length);
            }
        }
    }
}
