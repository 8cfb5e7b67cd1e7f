using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

internal static class CoefficientFault
{
    /// <summary>Refuses the fault for a board on which it would change nothing, and so would seem to pass.</summary>
    public static void RequireTarget(BoardOptions board)
    {
        if (board.Faults.HasFlag(Fault.Coefficient) && board.Flash.StoredImage is var image && Target(image) is null)
        {
            throw new InputException(
                "The fault \"coefficient\" has nothing to change: "
                    + (image is null ? "the board has no filter." : "no stage of the board's filter has coefficients."),
                "Store a filter with a FIR or IIR stage first, or choose another fault."
            );
        }
    }

    /// <summary>A filter's file with its first coefficient a step off. Any other file comes back as it is.</summary>
    public static byte[]? Apply(byte[]? file)
    {
        if (VirtualFlash.ImageIn(file) is not { } image || Target(image) is not { } stage)
        {
            return file;
        }

        // A section's numerator is in Q29, where a step of a 16-bit coefficient is 2^15.
        image.Content[stage.CoefficientsAt] ^= stage is StoredIir ? 1 << 15 : 1;
        image.Renumber(image.Sequence);
        return Words.ToBytes(image.Content);
    }

    private static StoredStage? Target(FilterImage? image) =>
        image?.Stages.FirstOrDefault(stage => stage is StoredFir or StoredIir);
}
