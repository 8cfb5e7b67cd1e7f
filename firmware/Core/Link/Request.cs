namespace NanoFilter.Firmware;

/// <summary>What a host can ask. Those that only read are answered between samples; the others pause.</summary>
internal enum Request
{
    Info = 1,
    Counters = 2,
    ReadImage = 3,
    StartStream = 4,
    Resume = 5,
    BeginUpload = 6,
    Upload = 7,
    Store = 8,
    Bench = 9,
    BeginVectors = 10,
    Vectors = 11,
    Probe = 12,
    ReadProbe = 13,
    ReadSettings = 14,
    ReadFailure = 15,
    StoreSettings = 16,
    ConfirmSettings = 17,
    Stream = 18,

    /// <summary>As <see cref="Store"/>, but the filter stays in RAM.</summary>
    Try = 19,

    /// <summary>Goes back from a filter in RAM to the stored one.</summary>
    EndTrial = 20,
}
