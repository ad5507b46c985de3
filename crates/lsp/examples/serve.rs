//! The language server alone, for trying it with an editor: `serve [DIALECT]`.

use mundart_dialect::Dialect;

fn main() -> Result<(), mundart_lsp::Error> {
    mundart_lsp::serve(std::env::args().nth(1).and_then(|name| Dialect::named(&name)))
}
