using NanoFilter.Firmware;

namespace NanoFilter.Board;

internal static class Refusals
{
    public static string Explain(Refusal refusal) =>
        refusal switch
        {
            Refusal.UnknownVersion => "it speaks another version of the format",
            Refusal.UnknownRequest => "it does not know the request",
            Refusal.BadArgument => "a value in the request is out of range",
            Refusal.NotStarted => "it restarted, or gave up waiting, in the middle of the job",
            Refusal.NoFilter => "it has no such filter",
            Refusal.Damaged => "the image's checksum is wrong",
            Refusal.Malformed => "a size or a shift is out of range",
            Refusal.Overflows => "a section's sum could overflow 64 bits",
            Refusal.Unstable => "a section is unstable",
            Refusal.OutOfMemory => "the filter does not fit its memory",
            Refusal.FlashFailed => "its flash could not be written",
            Refusal.Failed => "its firmware met an exception",
            Refusal.WrongWidth => "the filter's sample_bits are not those of the board's input",
            Refusal.WrongRate => "the filter's rate is not that of the sensor's own clock",
            _ => $"reason {(int)refusal}",
        };
}
