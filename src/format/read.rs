//! Tells the formats apart by their content.

use super::explicit::{Assembly, Companions, Heading, Section};
use super::input::{Lines, Stream, for_each_member, open, parse_text};
use super::{ReadOptions, drn, explicit, umb};
use crate::numeric::check_floating_point_mode;
use crate::{Error, Model, Result};
use std::io::Read;
use std::path::Path;

/// Reads a model from a DRN, UMB, `.pexp` or `.tra` file, plain or compressed with gzip or xz.
///
/// The content decides the format. The label, state and reward files of a `.tra` are found by its stem,
/// unless `options` names others.
pub fn read_model(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Model> {
    let path = path.as_ref();
    let assembly = open(path, |file| read_main(file, options))?;
    let beside = assembly.is_bare().then_some(path);
    assembly.finish(&Companions::choose(beside, options)?, &options.limits)
}

/// Reads a model from a stream, such as standard input or a slice of bytes.
///
/// Like [`read_model`], but the only other files read are those that `options` names. An error in the
/// stream names no file; [`Error::in_file`] adds a name.
pub fn read_model_from(input: impl Read, options: &ReadOptions) -> Result<Model> {
    read_main(input, options)?.finish(&Companions::choose(None, options)?, &options.limits)
}

fn read_main(input: impl Read, options: &ReadOptions) -> Result<Assembly> {
    check_floating_point_mode()?;
    let stream = Stream::decompressed(input, &options.limits)?;
    if !stream.is_archive() {
        return read_text_model(stream, options);
    }
    let (mut text, mut binary) = (None, None);
    for_each_member(stream, |member| {
        if text.is_some() {
            return Err(Error::unsupported("the archive holds several files: unpack it"));
        }
        if binary.is_some() || umb::is_member(member.name) {
            return binary.get_or_insert_with(umb::Members::default).keep(member, &options.limits);
        }
        text = Some(read_text_model(Stream::new(member.content)?, options)?);
        Ok(())
    })?;
    match binary {
        Some(members) => umb::read(members, options).map(Assembly::around),
        None => text.ok_or_else(|| Error::syntax("the archive holds no file")),
    }
}

fn read_text_model(stream: Stream, options: &ReadOptions) -> Result<Assembly> {
    parse_text(stream, &options.limits, |lines| {
        let preamble = read_preamble(lines)?;
        match lines.fields().peek() {
            Some(b'@') => drn::read(lines, preamble.exporter, options).map(Assembly::around),
            _ => explicit::read(lines, preamble.class.as_deref(), options),
        }
    })
}

/// What the comments before the first line of data say.
#[derive(Default)]
struct Preamble {
    exporter: Option<drn::Exporter>,
    /// The word in `# Transitions (DTMC)`.
    class: Option<Vec<u8>>,
}

/// Stops on the first line of data, and holds it.
fn read_preamble(lines: &mut Lines) -> Result<Preamble> {
    let mut preamble = Preamble::default();
    while lines.advance()? {
        let mut fields = lines.fields();
        if fields.peek().is_some() {
            lines.hold();
            return Ok(preamble);
        }
        while fields.eat(b'#') || fields.eat(b'/') {}
        if fields.keyword("transitions") && fields.eat(b'(') {
            preamble.class = Some(fields.word(b")").to_vec());
        } else if fields.keyword("exported") && fields.keyword("by") {
            let by_prism = fields.keyword("prism").then_some(drn::Exporter::Prism);
            preamble.exporter = by_prism.or(fields.keyword("storm").then_some(drn::Exporter::Storm));
        } else if let Some(Heading::Section(section)) = Heading::of(lines.fields())
            // `# States` might also be written over the counts of a `.tra`.
            && section != Section::States
        {
            return Err(Error::syntax(format!("this file holds {section}: name the .tra file beside it")));
        }
    }
    Err(Error::syntax("the file is empty, or holds only comments"))
}
