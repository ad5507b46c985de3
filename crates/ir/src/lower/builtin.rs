//! Built-in functions, and the statements that are only a keyword and values.

use super::{Lowered, Lowerer, Value};
use crate::{Access, Builtin, Frame, IntegerOp, Op, Relation, Service, Slot, Variable};
use mundart_dialect::{ErrorKind, Keyword as K, Quirk};
use mundart_numbers::{Function, Word};
use mundart_syntax::ast::Type::{Double, Integer, Single, Text};
use mundart_syntax::ast::{self, Expr, ExprKind, Place, Primitive};

/// What an argument is turned into.
#[derive(Clone, Copy)]
enum Parameter {
    /// A value of this type.
    Of(ast::Type),
    /// Any number, as it is.
    Number,
    /// Anything, as it is.
    Any,
    /// An integer from 0 to 255.
    Byte,
    /// An integer for an operation that checks it.
    Index,
    /// A byte that may have `#` before it.
    File,
    /// A byte, or the first character of a string.
    Fill,
}

use Parameter::{Any, Byte, File, Fill, Index, Number, Of};

/// A memory address is passed as a single, because it may be signed or unsigned.
const ADDRESS: Parameter = Of(Single);

/// The parameters of `keyword`, how many of them must be given, and the type of its result if the runtime does it.
fn signature(keyword: K) -> (&'static [Parameter], usize, ast::Type) {
    match keyword {
        K::Abs | K::Int | K::Fix | K::Sgn | K::Cint | K::Csng | K::Cdbl => (&[Number], 1, Single),
        K::Sqr | K::Log | K::Exp | K::Sin | K::Cos | K::Tan | K::Atn => (&[Of(Single)], 1, Single),
        K::Rnd => (&[Of(Single)], 0, Single),
        K::Len | K::Asc | K::Cvi => (&[Of(Text)], 1, Integer),
        K::Cvs => (&[Of(Text)], 1, Single),
        K::Cvd | K::Val => (&[Of(Text)], 1, Double),
        K::Chr => (&[Index], 1, Text),
        K::Left | K::Right => (&[Of(Text), Index], 2, Text),
        K::Mid => (&[Of(Text), Index, Index], 2, Text),
        K::Instr => (&[Byte, Of(Text), Of(Text)], 3, Integer),
        K::InstrWithin => (&[Of(Text), Of(Text), Byte, Byte], 2, Integer),
        K::UsrOnly => (&[Of(Single)], 1, Single),
        K::WaitMemory => (&[ADDRESS, Byte, Byte], 2, Integer),
        K::Padding | K::Lpadding => (&[Byte, Byte], 1, Integer),
        K::Lwidth | K::Precision | K::Switch | K::Refused => (&[Byte], 0, Integer),
        K::CallWithValues => (&[Of(Integer); 32], 1, Integer),
        K::Str => (&[Number], 1, Text),
        K::Hex | K::Oct => (&[ADDRESS], 1, Text),
        K::Space => (&[Byte], 1, Text),
        K::String => (&[Byte, Fill], 2, Text),
        K::Mki => (&[Of(Integer)], 1, Text),
        K::Mks => (&[Of(Single)], 1, Text),
        K::Mkd => (&[Of(Double)], 1, Text),
        K::Pos | K::Lpos => (&[Any], 1, Integer),
        K::Fre => (&[Any], 1, Single),
        K::Peek => (&[ADDRESS], 1, Integer),
        K::Inp | K::Eof | K::Loc | K::Lof => (&[Byte], 1, Integer),
        K::Input => (&[Byte, File], 1, Text),
        K::Inkey => (&[], 0, Text),
        K::Err => (&[], 0, Integer),
        K::Erl => (&[], 0, Single),
        K::Randomize => (&[Of(Integer)], 0, Integer),
        K::Error | K::Null | K::Width | K::Close => (&[Byte], 0, Integer),
        K::Files | K::Kill | K::Name => (&[Of(Text), Of(Text)], 0, Integer),
        K::Poke => (&[ADDRESS, Byte], 2, Integer),
        K::Out | K::Wait => (&[Byte, Byte, Byte], 2, Integer),
        K::Get | K::Put => (&[Byte, Of(Integer)], 1, Integer),
        K::Open => (&[Of(Text), Byte, Of(Text), Of(Integer)], 3, Integer),
        _ => (&[], 0, Integer),
    }
}

fn elementary(keyword: K) -> Option<Function> {
    Some(match keyword {
        K::Abs => Function::Abs,
        K::Int => Function::Floor,
        K::Fix => Function::Truncate,
        K::Sqr => Function::Sqrt,
        K::Log => Function::Log,
        K::Exp => Function::Exp,
        K::Sin => Function::Sin,
        K::Cos => Function::Cos,
        K::Tan => Function::Tan,
        K::Atn => Function::Atan,
        _ => return None,
    })
}

fn slots(values: &[Value]) -> Vec<Slot> {
    values.iter().map(|value| value.slot).collect()
}

impl Lowerer<'_> {
    pub(super) fn function(&mut self, keyword: K, arguments: &[Expr]) -> Lowered<Value> {
        let values = match (keyword, arguments) {
            (K::Varptr, [argument]) => return self.varptr(argument),
            (_, [argument])
                if let Some(function) = elementary(keyword).filter(|_| self.has(Quirk::DoubleFunctions)) =>
            {
                let site = self.site;
                let value = self.argument(Number, argument)?;
                self.site = site;
                return self.compiled_function(function, value);
            }
            (K::Mks | K::Mkd, [argument @ Expr { kind: ExprKind::Place(_) | ExprKind::Function(..), .. }])
                if let Some(whole) =
                    self.with_leftovers(argument, if keyword == K::Mks { Single } else { Double })? =>
            {
                vec![whole]
            }
            (K::Instr, [first, rest @ ..]) => self.instr_arguments(first, rest)?,
            _ => self.arguments(keyword, Vec::new(), arguments)?,
        };
        let result = match signature(keyword) {
            (_, _, Double) if !self.script.dialect.limits.suffixes.contains(&b'#') => Single,
            (_, _, result) => result,
        };
        let (one, all) = (self.constant(1).slot, self.constant(self.script.dialect.limits.text.into()).slot);
        Ok(match (keyword, &values[..]) {
            (K::Int | K::Fix, &[value]) if value.ty == Integer => value,
            (K::Atn, &[value]) if self.has_own_arctangent() => self.access(Single, Access::Arctangent, &[value.slot]),
            (_, &[value]) if let Some(function) = elementary(keyword) => self.apply(function, value)?,
            (K::Fre, &[value]) if value.ty != Text && self.has(Quirk::NoFreeMemory) => self.constant(0),
            (K::Sgn, &[value]) => self.sign(value),
            (K::Cint, &[value]) => self.convert(value, Integer)?,
            (K::Csng, &[value]) => Value { whole: false, ..self.convert(value, Single)? },
            (K::Cdbl, &[value]) => self.convert(value, Double)?,
            (K::Len, [text]) => self.compute(Integer, |to| Op::Length { to, text: text.slot }),
            (K::Asc, [text]) => self.compute(Integer, |to| Op::Code { to, text: text.slot }),
            (K::Chr, [code]) => self.compute(Text, |to| Op::Character { to, code: code.slot }),
            (K::Left, [text, count]) => self.slice(text.slot, one, count.slot),
            (K::Mid, [text, start]) => self.slice(text.slot, start.slot, all),
            (K::Mid, [text, start, count]) => self.slice(text.slot, start.slot, count.slot),
            (K::Right, [text, count]) => self.compute(Text, |to| Op::Tail { to, text: text.slot, count: count.slot }),
            (K::Str | K::Mki | K::Mks | K::Mkd, [value]) => {
                self.ask(Text, Service::Builtin(Builtin::Typed(keyword, value.ty)), &[value.slot])
            }
            (K::Cvi | K::Cvs | K::Cvd | K::Val, [text]) => {
                let number = self.ask(result, Service::Builtin(Builtin::Typed(keyword, result)), &[text.slot]);
                self.guess(number)
            }
            _ => {
                let service = self.service_for(keyword, values.first().map(|value| value.ty));
                self.ask(result, service, &slots(&values))
            }
        })
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, arguments: &[Expr]) -> Lowered<Value> {
        let site = self.site;
        let values: Vec<_> = arguments.iter().map(|argument| self.expression(argument)).collect::<Lowered<_>>()?;
        self.site = site;
        let service = match (primitive, &values[..]) {
            (Primitive::Apply(function), &[value]) => return self.apply(function, value),
            (Primitive::NextStatement, _) => return Ok(self.constant(self.here().next().0.into())),
            (Primitive::Tiny(operation, _), _) => Service::Tiny(operation),
            (Primitive::Keep(ty), _) => Service::Frame(Frame::Keep(ty)),
            (Primitive::Eumel(operation, _), _) => Service::Eumel(operation),
            _ => Service::Frame(Frame::Recall),
        };
        let result = self.ask(primitive.result(), service, &slots(&values));
        Ok(self.guess(result))
    }

    pub(super) fn simple(&mut self, keyword: K, arguments: &[Expr]) -> Lowered {
        // `CLOSE` takes any number of files, and closes each before it looks at the next.
        let groups =
            if keyword == K::Close && arguments.len() > 1 { arguments.chunks(1).collect() } else { vec![arguments] };
        for group in groups {
            let values = self.arguments(keyword, Vec::new(), group)?;
            self.call(self.service_for(keyword, None), &slots(&values));
        }
        Ok(())
    }

    /// Works out `arguments`, which follow the `values` that are known already.
    fn arguments(&mut self, keyword: K, mut values: Vec<Value>, arguments: &[Expr]) -> Lowered<Vec<Value>> {
        let ((parameters, required, _), site) = (signature(keyword), self.site);
        let given = values.len() + arguments.len();
        for (&parameter, argument) in parameters[values.len()..].iter().zip(arguments) {
            let value = match values.iter().find(|value| value.intermediate) {
                Some(&waiting) => self.holding(waiting, |this| this.argument(parameter, argument))?,
                None => self.argument(parameter, argument)?,
            };
            values.push(value);
        }
        self.site = site;
        if !(required..=parameters.len()).contains(&given) {
            let name = self.script.dialect.spelling(keyword).map_or("", |spelling| spelling.text);
            return Err(self.miscount(name, given.clamp(required, parameters.len())));
        }
        Ok(values)
    }

    fn argument(&mut self, parameter: Parameter, argument: &Expr) -> Lowered<Value> {
        let integer = |slot| Value::new(slot, Integer);
        match (parameter, &argument.kind) {
            (Of(ty), _) => Ok(Value { whole: false, ..self.typed(argument, ty)? }),
            (Number, _) => self.expression(argument).and_then(|value| self.numeric(value)),
            (Any, _) => self.expression(argument),
            (File, ExprKind::FileNumber(number)) => self.byte(number).map(integer),
            (Byte | File, _) => self.byte(argument).map(integer),
            (Index, _) => self.index(argument).map(integer),
            (Fill, _) => match self.expression(argument)? {
                text if text.ty == Text => Ok(self.compute(Integer, |to| Op::Code { to, text: text.slot })),
                code => self.byte_from(code).map(integer),
            },
        }
    }

    /// The type of the first argument tells whether `INSTR` has a start position.
    fn instr_arguments(&mut self, first: &Expr, rest: &[Expr]) -> Lowered<Vec<Value>> {
        let site = self.site;
        let known = match self.expression(first)? {
            text if text.ty == Text => vec![self.constant(1), text],
            start => vec![Value::new(self.byte_from(start)?, Integer)],
        };
        self.site = site;
        self.arguments(K::Instr, known, rest)
    }

    fn slice(&mut self, text: Slot, start: Slot, count: Slot) -> Value {
        if self.symbols.value(count) == Some(Word(1)) {
            return self.compute(Text, |to| Op::CharacterAt { to, text, position: start });
        }
        self.compute(Text, |to| Op::Slice { to, text, start, count })
    }

    fn sign(&mut self, value: Value) -> Value {
        let (ty, a, b) = (self.plainly_compared(value.ty), value.slot, self.symbols.constant(Word::ZERO));
        let [below, above] = [Relation::LESS, Relation::GREATER]
            .map(|relation| self.compute(Integer, |to| Op::Compare { relation, ty, to, a, b }).slot);
        self.integer_op(IntegerOp::Subtract, below, above)
    }

    fn varptr(&mut self, argument: &Expr) -> Lowered<Value> {
        match &argument.kind {
            ExprKind::Place(place) => self.address_of(place, true),
            ExprKind::FileNumber(number) => {
                let number = self.byte(number)?;
                Ok(self.access(Integer, Access::BufferAddress, &[number]))
            }
            _ => Err(self.raise(ErrorKind::Syntax, "VARPTR takes a variable or a file number")),
        }
    }

    pub(super) fn def_usr(&mut self, number: u8, address: &Expr) -> Lowered {
        let address = self.argument(ADDRESS, address)?;
        self.call(Service::DefUsr(number), &[address.slot]);
        Ok(())
    }

    pub(super) fn usr(&mut self, number: u8, argument: &Expr) -> Lowered<Value> {
        let (site, line) = (self.site, self.running_line());
        if let ExprKind::Place(place) = &argument.kind
            && let variable @ Variable { ty: Text, .. } = self.environment.resolve(&place.name)
            && (self.parameter(&variable).is_none() || !place.subscripts.is_empty())
        {
            // The routine works on the variable's own descriptor.
            let target = self.text_target(place)?;
            let arguments = [self.load(target).slot, self.address(target).slot];
            return Ok(self.access(Text, Access::Usr(number, Text, false, line), &arguments));
        }
        let value = self.expression(argument)?;
        self.site = site;
        let usr = Access::Usr(number, value.ty, value.whole, line);
        Ok(Value { whole: value.whole, ..self.access(value.ty, usr, &[value.slot]) })
    }

    pub(super) fn call_routine(&mut self, routine: &Place, places: &[Place]) -> Lowered {
        let (service, mut values) = if self.has(Quirk::ForeignCalls) {
            (Service::Foreign(routine.name.text.clone()), Vec::new())
        } else {
            let address = self.fetch(routine)?;
            (Service::Memory(Access::Call(self.running_line())), vec![self.convert(address, Single)?])
        };
        for place in places {
            values.push(self.address_of(place, false)?);
        }
        self.call(service, &slots(&values));
        Ok(())
    }
}
