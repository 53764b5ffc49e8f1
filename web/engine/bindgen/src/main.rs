//! Writes the JavaScript around the engine. Unlike an installed wasm-bindgen, it always has the engine's version.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<String>>()[..] else {
        return Err("usage: bindgen MODULE.wasm FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("engine").web(true)?.typescript(true).omit_default_module_path(true);
    let mut output = bindgen.remove_name_section(true).remove_producers_section(true).generate_output()?;
    remove_printpdf_exports(output.wasm_mut());
    Ok(output.emit(folder)?)
}

/// printpdf exports an interface of its own, which would keep a megabyte of code that is never called.
fn remove_printpdf_exports(module: &mut walrus::Module) {
    let foreign = module.exports.iter().filter(|export| export.name.starts_with("Pdf_"));
    for export in foreign.map(walrus::Export::id).collect::<Vec<_>>() {
        module.exports.delete(export);
    }
    walrus::passes::gc::run(module);
}
