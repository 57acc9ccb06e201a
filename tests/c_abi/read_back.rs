//! What a C compiler sees in the header is what Rust defined.
//!
//! bindgen translates the header back to Rust. Each of its declarations becomes a claim about the
//! library's own item of that name, and rustc checks the claims.

use std::fs;

use quote::quote;
use syn::{FnArg, ForeignItem, Item};

use crate::in_project;
use crate::tools::{libraries, run, rustc, scratch};

fn claims_of(item: &Item) -> Vec<String> {
    match item {
        // Sizes, alignments and offsets, as clang lays them out.
        Item::Const(layout) if layout.ident == "_" => vec![quote!(#layout).to_string()],
        Item::Const(syn::ItemConst { ident, expr, .. }) => {
            vec![
                quote!(
                    const _: () = assert!(#ident as i64 == #expr as i64);
                )
                .to_string(),
            ]
        }
        Item::Type(syn::ItemType { ident, ty, .. }) => {
            vec![quote!(const _: fn(#ident) -> #ty = |same| same;).to_string()]
        }
        Item::Struct(syn::ItemStruct { ident, fields, .. }) => fields
            .iter()
            .filter(|field| matches!(field.vis, syn::Visibility::Public(_)))
            .map(|syn::Field { ident: name, ty, .. }| {
                quote!(const _: fn(#ident) -> #ty = |whole| whole.#name;).to_string()
            })
            .collect(),
        Item::ForeignMod(block) => block.items.iter().map(claim_of_function).collect(),
        _ => panic!("no claim for {}", quote!(#item)),
    }
}

fn claim_of_function(item: &ForeignItem) -> String {
    let ForeignItem::Fn(function) = item else { panic!("{} is no function", quote!(#item)) };
    let syn::Signature { ident, inputs, output, .. } = &function.sig;
    let types = inputs.iter().map(|input| match input {
        FnArg::Typed(typed) => &typed.ty,
        FnArg::Receiver(_) => unreachable!("C has no methods"),
    });
    quote!(const _: unsafe extern "C" fn(#(#types),*) #output = #ident;).to_string()
}

#[test]
fn layouts_signatures_and_constants_agree() {
    let bindings = bindgen::builder()
        .header(in_project("include/stdrex/stdrex.h").to_str().unwrap())
        .allowlist_item("(stdrex|STDREX)_.*")
        .generate_comments(false)
        .formatter(bindgen::Formatter::None)
        .generate()
        .unwrap();
    let items = syn::parse_file(&bindings.to_string()).unwrap().items;
    let claims = items.iter().flat_map(claims_of).collect::<Vec<_>>().join("\n");
    for expected in ["Offset of field: stdrex_options::traits", "stdrex_regex_search", "STDREX_OK"]
    {
        assert!(claims.contains(expected), "bindgen did not report {expected}");
    }

    let source = scratch("header_claims.rs");
    fs::write(&source, format!("use stdrex::testing::ffi::*;\n{claims}")).unwrap();
    run(rustc()
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--out-dir"])
        .arg(scratch(""))
        .arg(format!("--extern=stdrex={}", libraries().join("libstdrex.rlib").display()))
        .arg("-L")
        .arg(libraries())
        .arg(source));
}
