using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

internal static class CoefficientFault
{
    /// <summary>A filter's file with its first coefficient a step off. Any other file comes back as it is.</summary>
    public static byte[]? Apply(byte[]? file)
    {
        if (VirtualFlash.ImageIn(file) is not { } image)
        {
            return file;
        }

        // A section's numerator is in Q29, where a step of a 16-bit coefficient is 2^15.
        int at = image.StagesAt + 1;
        bool isFir = image.Content[at] == FilterImage.FirKind;
        image.Content[at + (isFir ? 3 : 2)] ^= isFir ? 1 : 1 << 15;
        image.Renumber(image.Sequence);
        return Words.ToBytes(image.Content);
    }
}
