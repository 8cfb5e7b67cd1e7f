// What a chip without a DAC has in place of the assembly System.Device.Dac, whose native code its image lacks.
// Its settings never name that output, so none of this runs.
#pragma warning disable CA1822, IDE0060

namespace System.Device.Dac;

internal sealed class DacController
{
    public static DacController GetDefault() => throw new NotSupportedException("This build has no DAC.");

    public DacChannel OpenChannel(int channelNumber) => new();
}

internal sealed class DacChannel
{
    public void WriteValue(ushort value) => throw new NotSupportedException();
}
