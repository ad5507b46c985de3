//! A window that shows a display and collects keys.
//!
//! `winit` would like to own the program's loop. Here the interpreter owns it, and lends it to `winit` for a moment
//! with [`Window::pump`]. Between two such moments the window does not answer, so a busy caller should pump many times
//! a second. The window keeps the last frame, and repaints itself when it is uncovered or resized.

mod keys;
mod scaling;
mod server;

pub use keys::Event;

use mundart_display::{Display, Frame, Picture};
use softbuffer::{Context, Surface};
use std::cell::Cell;
use std::mem;
use std::num::NonZeroU32;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::time::{Duration, Instant};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::ModifiersState;
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::{Fullscreen, Window as SystemWindow, WindowId};

/// The room around the picture in a new window, in the picture's own pixels.
const MARGIN: u32 = 8;

thread_local! {
    /// A process can create only one event loop in its life, so it rests here between windows.
    static SPARE_LOOP: Cell<Option<EventLoop<()>>> = const { Cell::new(None) };
}

/// How a window is to open.
#[derive(Clone)]
pub struct Look {
    /// What its title bar says.
    pub title: String,
    /// The width and height of what it is to show.
    pub size: [u32; 2],
    /// How many times as large that is shown. By default it takes up to four fifths of the monitor.
    pub scale: Option<u32>,
    /// It fills the monitor.
    pub is_full_screen: bool,
}

impl Look {
    /// For the picture.
    pub fn titled(title: &str) -> Self {
        let size = [Picture::WIDTH as u32, Picture::HEIGHT as u32];
        Self { title: title.replace(char::is_control, ""), size, scale: None, is_full_screen: false }
    }

    /// The same with room for what `display` has on view too.
    pub fn holding(&self, display: &Display) -> Self {
        let size = scaling::proportions(&display.render());
        Self { size: [0, 1].map(|side| self.size[side].max(size[side] as u32)), ..self.clone() }
    }
}

/// A resizable window. Dropping it closes it, and another can then be opened.
pub struct Window {
    /// Present until the window is dropped.
    event_loop: Option<EventLoop<()>>,
    state: State,
}

impl Window {
    /// Opens a window. There is none without a display and its libraries, on any thread but the main one, or while
    /// another is open.
    pub fn open(look: Look) -> Option<Self> {
        without_panic(|| {
            let event_loop = SPARE_LOOP.take().or_else(server::connect)?;
            server::watch(&event_loop);
            let state = State { wanted: Some(look), ..State::default() };
            let mut window = Self { event_loop: Some(event_loop), state };
            window.turn(Some(Duration::ZERO));
            window.state.surface.is_some().then_some(window)
        })?
    }

    /// Draws what `display` has on view. This repaints the whole window, so call it only after a change, and no more
    /// often than a monitor could show it.
    pub fn show(&mut self, display: &Display, has_cursor: bool) {
        self.state.frame = Some(if has_cursor { display.render() } else { display.render_without_cursor() });
        self.while_connected(|window| _ = window.state.paint());
    }

    /// Sleeps until there are events or `timeout` has passed, and gives them in order. A zero timeout only looks.
    pub fn pump(&mut self, timeout: Duration) -> Vec<Event> {
        let deadline = Instant::now().checked_add(timeout);
        let remaining = || deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        loop {
            self.turn(if self.state.events.is_empty() { remaining() } else { Some(Duration::ZERO) });
            if !self.state.events.is_empty() || remaining() == Some(Duration::ZERO) {
                return mem::take(&mut self.state.events);
            }
        }
    }

    /// Runs the event loop once. Any event wakes it, also one that means nothing to us.
    fn turn(&mut self, timeout: Option<Duration>) {
        self.while_connected(|window| {
            if let Some(event_loop) = &mut window.event_loop
                && let PumpStatus::Exit(_) = event_loop.pump_app_events(timeout, &mut window.state)
            {
                window.state.events.push(Event::Closed);
            }
        });
    }

    /// Losing the display's server counts as closing the window. What is left of it cannot even be dropped.
    fn while_connected(&mut self, work: impl FnOnce(&mut Self)) {
        if !server::is_lost() && without_panic(|| work(self)).is_none() {
            server::give_up();
        }
        if server::is_lost() {
            mem::forget((self.state.surface.take(), self.event_loop.take()));
            self.state.events.push(Event::Closed);
        }
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // The window leaves the screen only when the loop has passed the request on.
        self.while_connected(|window| window.state.surface = None);
        self.turn(Some(Duration::ZERO));
        let _ = SPARE_LOOP.try_with(|spare| spare.set(self.event_loop.take()));
    }
}

/// Turns a panic into `None`, silently. `winit` panics when it misses a keyboard library, an X extension or its server.
fn without_panic<T>(attempt: impl FnOnce() -> T) -> Option<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(attempt));
    panic::set_hook(hook);
    outcome.ok()
}

type WindowSurface = Surface<Rc<SystemWindow>, Rc<SystemWindow>>;

/// What the event loop works on.
#[derive(Default)]
struct State {
    /// A window that is yet to be made, which can be done only inside the loop.
    wanted: Option<Look>,
    surface: Option<WindowSurface>,
    frame: Option<Frame>,
    modifiers: ModifiersState,
    events: Vec<Event>,
}

impl State {
    /// Repaints, if that is possible now: a minimised window may have no size.
    fn paint(&mut self) -> Option<()> {
        let (surface, frame) = (self.surface.as_mut()?, self.frame.as_ref()?);
        let size = surface.window().inner_size();
        surface.resize(NonZeroU32::new(size.width)?, NonZeroU32::new(size.height)?).ok()?;
        let mut buffer = surface.buffer_mut().ok()?;
        scaling::fit(frame, &mut buffer, size.width as usize);
        buffer.present().ok()
    }
}

impl ApplicationHandler for State {
    // This comes only once in the loop's life, which is too seldom for a second window.
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(look) = self.wanted.take() {
            self.surface = create(event_loop, look);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(window) = self.surface.as_ref().map(Surface::window).filter(|window| window.id() == id) else {
            return;
        };
        match event {
            WindowEvent::CloseRequested => self.events.push(Event::Closed),
            WindowEvent::Destroyed => {
                self.surface = None;
                self.events.push(Event::Closed);
            }
            WindowEvent::Resized(_) => window.request_redraw(),
            WindowEvent::RedrawRequested => _ = self.paint(),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            // A synthetic press is a key that was already down when the window got the focus.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                self.events.extend(keys::translate(&event.logical_key, event.text.as_deref(), self.modifiers));
            }
            _ => {}
        }
    }
}

fn create(event_loop: &ActiveEventLoop, look: Look) -> Option<WindowSurface> {
    let [width, height] = look.size.map(|side| side + 2 * MARGIN);
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let room = monitor.map(|monitor| monitor.size());
    let fitting = room.map_or(2, |room| (room.width * 4 / 5 / width).min(room.height * 4 / 5 / height)).max(1);
    let scale = look.scale.unwrap_or(fitting);
    // Without a window manager, nothing else would enlarge it.
    let size = room.filter(|_| look.is_full_screen).unwrap_or(PhysicalSize::new(width * scale, height * scale));

    let attributes = SystemWindow::default_attributes()
        .with_title(look.title)
        .with_inner_size(size)
        .with_fullscreen(look.is_full_screen.then_some(Fullscreen::Borderless(None)));
    let window = Rc::new(event_loop.create_window(attributes).ok()?);
    Surface::new(&Context::new(Rc::clone(&window)).ok()?, window).ok()
}
