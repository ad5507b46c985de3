//! Two faults of TDL BASIC that real programs run into. Both come from setting a function's parameter like any
//! other variable, in the middle of a statement that holds the address of one.

use super::{Lowerer, Value};
use crate::{IntegerOp, Slot, Symbols, Variable};
use mundart_dialect::Quirk;
use mundart_syntax::ast::{Expr, ExprKind, For, Type};

impl Lowerer<'_> {
    /// The parameters that working out `expr` sets, in that order.
    fn parameters_set_by(&self, expr: &Expr) -> Vec<Variable> {
        if !self.has(Quirk::StrayAddresses) {
            return Vec::new();
        }
        let mut parameters: Vec<_> = expr.operands().into_iter().flat_map(|it| self.parameters_set_by(it)).collect();
        if let ExprKind::Defined(name, _) = &expr.kind
            && let Some(defined) = self.survey.functions.get(&self.environment.resolve(name))
        {
            parameters.extend(defined.definition.parameters.iter().map(|name| self.environment.resolve(name)));
        }
        parameters
    }

    /// A call in a loop's limit or step makes its last parameter the counter.
    pub(super) fn stray_counter(&mut self, header: &For) -> Option<Value> {
        let last = [&header.limit].into_iter().chain(&header.step).flat_map(|it| self.parameters_set_by(it)).last();
        last.filter(|it| it.ty == Type::Single).map(|it| Value::new(self.symbols.variable(&it), it.ty))
    }

    /// How many variables working out `value` will bring into being, if it can bring any. Each moves the arrays.
    pub(super) fn newcomers(&mut self, value: &Expr) -> Option<Slot> {
        let mut flags: Vec<_> =
            self.parameters_set_by(value).iter().map(|it| Symbols::existence(self.symbols.variable(it))).collect();
        flags.sort();
        flags.dedup();
        let all = (!flags.is_empty()).then(|| self.constant(flags.len() as i64).slot)?;
        Some(flags.into_iter().fold(all, |left, flag| self.integer_op(IntegerOp::Subtract, left, flag).slot))
    }
}
