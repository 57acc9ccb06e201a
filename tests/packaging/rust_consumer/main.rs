//! Reorders a date.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let date = stdrex::Regex::<u8>::new(r"(\d+)-(\d+)")?;
    println!("{}", str::from_utf8(&date.replace("07-2031", "$2/$1")?)?);
    Ok(())
}
