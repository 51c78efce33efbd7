//! Reading an image. Every count and index is checked, so that any bytes at all are safe to try.

use smallvec::SmallVec;

use super::{HEADER_BYTES, IMAGE_VERSION, ImageError, LABEL_MARK, MAGIC, Tag, is_image};
use crate::{Instruction, Item, Label, Operand, Program, Symbol, SymbolId, Unit};

/// What is wrong with an image whose checksum is right.
type Damage = &'static str;

/// The program in an image that was made for `machine`.
///
/// Whether its instructions fit the machine is for [`crate::check`] or [`crate::link`] to say.
pub fn read_image(bytes: &[u8], machine: &str) -> Result<Program, ImageError> {
    let mut input = Input(body(bytes)?);
    let found = input.text().map_err(ImageError::Damaged)?;
    if found != machine {
        let found = found.escape_debug().to_string();
        return Err(ImageError::OtherMachine { found, expected: machine.to_owned() });
    }
    program(input).map_err(ImageError::Damaged)
}

/// What follows the header, if the header vouches for it.
fn body(bytes: &[u8]) -> Result<&[u8], ImageError> {
    if !is_image(bytes) {
        return Err(ImageError::NotAnImage);
    }
    let Some((header, body)) = bytes.split_first_chunk::<HEADER_BYTES>() else {
        return Err(ImageError::Truncated(bytes.len()));
    };
    let [version, size, checksum] =
        [2, 3, 4].map(|word| u32::from_le_bytes(header.as_chunks().0[word]));
    if !header.starts_with(&MAGIC) || version == 0 {
        Err(ImageError::Damaged("its header is not as it was written"))
    } else if version > IMAGE_VERSION {
        Err(ImageError::Newer(version))
    } else if bytes.len() < size as usize {
        Err(ImageError::Truncated(bytes.len()))
    } else if bytes.len() > size as usize {
        Err(ImageError::Damaged("it is longer than its header says"))
    } else if crc32fast::hash(body) != checksum {
        Err(ImageError::Damaged("its checksum does not match"))
    } else {
        Ok(body)
    }
}

struct Input<'a>(&'a [u8]);

const ENDS_EARLY: Damage = "its contents end too soon";
const WRONG_TOTALS: Damage = "its totals do not match its contents";

impl<'a> Input<'a> {
    #[inline]
    fn number(&mut self) -> Result<u64, Damage> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first().ok_or(ENDS_EARLY)?;
            value |= u64::from(byte & 0x7F) << shift;
            // The tenth byte has room for one bit.
            if byte < if shift == 63 { 2 } else { 0x80 } {
                return Ok(value);
            }
        }
        Err("a number is too long")
    }

    #[inline]
    fn below(&mut self, limit: usize, damage: Damage) -> Result<u32, Damage> {
        let number = self.number()?;
        if number < limit as u64 { Ok(number as u32) } else { Err(damage) }
    }

    fn word(&mut self) -> Result<u32, Damage> {
        u32::try_from(self.number()?).map_err(|_| "a number is too large")
    }

    /// A count of things that take at least a byte each, and so is safe to allocate for.
    fn count(&mut self) -> Result<usize, Damage> {
        let count = self.number()?;
        if count <= self.0.len() as u64 { Ok(count as usize) } else { Err(ENDS_EARLY) }
    }

    fn bytes(&mut self) -> Result<&'a [u8], Damage> {
        let length = self.count()?;
        self.0.split_off(..length).ok_or(ENDS_EARLY)
    }

    fn text(&mut self) -> Result<&'a str, Damage> {
        str::from_utf8(self.bytes()?).map_err(|_| "a name is not UTF-8")
    }
}

fn program(mut input: Input) -> Result<Program, Damage> {
    let [symbol_count, form_count, unit_count] = [input.count()?, input.count()?, input.count()?];
    let totals = [input.count()?, input.count()?, input.count()?, input.count()?];
    let mut symbols = Vec::with_capacity(symbol_count);
    for _ in 0..symbol_count {
        symbols.push(Symbol::new(input.text()?, input.word()?));
    }
    let mut reader = Reader { input, symbol_count, unit_count, label_count: 0, totals: [0; 4] };
    let forms = (0..form_count).map(|_| reader.form()).collect::<Result<Vec<_>, _>>()?;
    let mut units = Vec::with_capacity(unit_count);
    for _ in 0..unit_count {
        units.push(reader.unit(&forms)?);
    }
    match reader.input.0.is_empty() && reader.totals == totals {
        true => Ok(Program { symbols, units }),
        false => Err(WRONG_TOTALS),
    }
}

struct Form {
    name: SymbolId,
    tags: SmallVec<[Tag; 8]>,
}

struct Reader<'a> {
    input: Input<'a>,
    symbol_count: usize,
    unit_count: usize,
    /// Of the current unit.
    label_count: usize,
    /// The labels, instructions, operands and cases that have been read.
    totals: [usize; 4],
}

impl Reader<'_> {
    fn symbol(&mut self) -> Result<SymbolId, Damage> {
        self.input.below(self.symbol_count, "it uses a symbol that it does not have").map(SymbolId)
    }

    fn label(&mut self) -> Result<Label, Damage> {
        self.input.below(self.label_count, "it jumps to a label that it does not have").map(Label)
    }

    fn form(&mut self) -> Result<Form, Damage> {
        let name = self.symbol()?;
        let tags = self.input.bytes()?.iter().map(|&tag| Tag::ALL.get(usize::from(tag)).copied());
        Ok(Form {
            name,
            tags: tags.collect::<Option<_>>().ok_or("an operand is of no known type")?,
        })
    }

    fn unit(&mut self, forms: &[Form]) -> Result<Unit, Damage> {
        let (name, flags) = (self.symbol()?, self.input.word()?);
        self.label_count = self.input.count()?;
        let instruction_count = self.input.count()?;
        let mut code = Vec::with_capacity(self.label_count + instruction_count);
        let mut labels = 0;
        while code.len() - labels < instruction_count {
            let number = self.input.below(forms.len() + 1, "an instruction is of no known form")?;
            if u64::from(number) == LABEL_MARK {
                code.push(Item::Label(Label(labels as u32)));
                labels += 1;
                continue;
            }
            let Form { name, tags } = &forms[number as usize - 1];
            let mut operands = SmallVec::with_capacity(tags.len());
            for &tag in tags {
                operands.push(self.operand(tag)?);
            }
            self.totals[2] += tags.len();
            code.push(Item::Instruction(Instruction { name: *name, operands }));
        }
        self.totals[0] += labels;
        self.totals[1] += instruction_count;
        if labels == self.label_count { Ok(Unit { name, flags, code }) } else { Err(WRONG_TOTALS) }
    }

    #[inline]
    fn operand(&mut self, tag: Tag) -> Result<Operand, Damage> {
        Ok(match tag {
            Tag::Integer => self.integer()?,
            Tag::Float => {
                let (bits, rest) = self.input.0.split_first_chunk().ok_or(ENDS_EARLY)?;
                self.input.0 = rest;
                Operand::Float(f64::from_le_bytes(*bits))
            }
            Tag::Symbol => Operand::Symbol(self.symbol()?),
            Tag::Label => Operand::Label(self.label()?),
            Tag::Unit => Operand::Unit(
                self.input.below(self.unit_count, "it jumps to a unit that it does not have")?,
            ),
            Tag::Bytes => Operand::Bytes(self.input.bytes()?.into()),
            Tag::Cases => self.cases()?,
            Tag::Predicate => Operand::Predicate(self.symbol()?),
        })
    }

    fn integer(&mut self) -> Result<Operand, Damage> {
        let folded = self.input.number()?;
        Ok(Operand::Integer((folded >> 1) as i64 ^ -((folded & 1) as i64)))
    }

    fn cases(&mut self) -> Result<Operand, Damage> {
        let count = self.input.count()?;
        self.totals[3] += count;
        let mut case = || {
            let key = match self.input.number()? {
                tag if tag == Tag::Integer as u64 => self.integer()?,
                tag if tag == Tag::Symbol as u64 => Operand::Symbol(self.symbol()?),
                _ => return Err("a key is neither an integer nor a symbol"),
            };
            Ok((key, self.label()?))
        };
        (0..count).map(|_| case()).collect::<Result<_, _>>().map(Operand::Cases)
    }
}
