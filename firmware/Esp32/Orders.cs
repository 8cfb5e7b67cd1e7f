using System;

namespace NanoFilter.Firmware;

/// <summary>Carries out the requests that need time or memory, and so a pause.</summary>
internal sealed class Orders(
    LinkServer link,
    Queries queries,
    SettingsStore settings,
    FilterStore filters,
    Converters converters,
    PacedPort loop,
    EngineLoop engine,
    StreamRing stream
)
{
    private int[]? _upload;
    private int[]? _probeRecords;

    /// <summary>Answers the request that waits.</summary>
    public void Serve()
    {
        Refusal refusal = link.Request switch
        {
            Request.Resume => Resume(),
            Request.BeginUpload => BeginUpload(),
            Request.Upload => Upload(),
            Request.Store => Store(),
            Request.Bench => Bench(),
            Request.BeginVectors => RunVectors(),
            Request.Vectors => Refusal.NotStarted,
            Request.Probe => Probe(),
            Request.ReadProbe => ReadProbe(),
            Request.StoreSettings => StoreSettings(),
            Request.ConfirmSettings => ConfirmSettings(),
            _ => Refusal.UnknownRequest,
        };
        if (refusal != Refusal.None)
        {
            link.Refuse(refusal);
        }
    }

    /// <summary>Frees what the requests of a pause have left.</summary>
    public void Clear() => _upload = _probeRecords = null;

    private Refusal Done(int resultCount)
    {
        link.Reply(resultCount);
        return Refusal.None;
    }

    private Refusal Resume()
    {
        queries.Resume();
        return Done(0);
    }

    private Refusal BeginUpload()
    {
        int length = link.Arguments[0];
        _upload = null;
        if (link.ArgumentCount != 1 || length < 1)
        {
            return Refusal.BadArgument;
        }

        if (length > settings.Current.HeapBytes / FilterImage.HeapBytesPerWord)
        {
            return Refusal.OutOfMemory;
        }

        _upload = new int[length];
        return Done(0);
    }

    private Refusal Upload()
    {
        int offset = link.Arguments[0],
            count = link.ArgumentCount - 1;
        if (_upload == null || count < 1 || offset < 0 || offset > _upload.Length - count)
        {
            return _upload == null ? Refusal.NotStarted : Refusal.BadArgument;
        }

        Array.Copy(link.Arguments, 1, _upload, offset, count);
        return Done(0);
    }

    private Refusal Store()
    {
        if (_upload == null)
        {
            return Refusal.NotStarted;
        }

        // The words become the running image, which a later request must not be able to write to.
        var image = new FilterImage(_upload);
        _upload = null;
        Refusal refusal = filters.Store(image);
        if (refusal != Refusal.None)
        {
            return refusal;
        }

        queries.DescribeFilter(filters, engine);
        loop.ClearCounts();
        engine.ClearCounts();
        return Done(0);
    }

    private Refusal StoreSettings()
    {
        int[] words = new int[link.ArgumentCount];
        Array.Copy(link.Arguments, words, words.Length);
        Refusal refusal = settings.Store(words);
        return refusal == Refusal.None ? Done(0) : refusal;
    }

    private Refusal ConfirmSettings()
    {
        Refusal refusal = settings.Confirm();
        queries.DescribeSettings(settings);
        return refusal == Refusal.None ? Done(0) : refusal;
    }

    private Refusal Bench()
    {
        var part = (BenchPart)link.Arguments[0];
        int channels = link.ArgumentCount >= 2 ? link.Arguments[1] : converters.InputCount;
        bool isStored = part is BenchPart.StoredKernel or BenchPart.StoredEngine,
            isNative = part is BenchPart.StoredEngine or BenchPart.UploadedEngine;
        if (
            (isNative ? link.ArgumentCount != 3 || link.Arguments[2] < 1 : link.ArgumentCount is < 1 or > 2)
            || part is < BenchPart.Harness or > BenchPart.UploadedEngine
            || channels is < 1 or > Settings.MaxInputs
        )
        {
            return Refusal.BadArgument;
        }

        Kernel kernel = new GainKernel(0);
        FilterImage? image = null;
        if (isStored || isNative || part == BenchPart.UploadedKernel)
        {
            image =
                isStored ? filters.Current
                : _upload == null ? null
                : new FilterImage(_upload);
            Refusal refusal =
                image != null ? filters.Check(image, channels)
                : isStored ? Refusal.NoFilter
                : Refusal.NotStarted;
            if (image == null || refusal != Refusal.None)
            {
                return refusal;
            }

            if (isNative)
            {
                refusal = engine.IsUsable
                    ? engine.Time(image, channels, rateHz: link.Arguments[2], link.Results)
                    : Refusal.NoFilter;
                return refusal == Refusal.None ? Done(BenchReply.EngineLength) : refusal;
            }

            kernel = FilterStore.CreateKernel(image);
        }

        var spareLoop = new PacedPort(converters, link, queries, stream);
        FurtherChannels? further =
            channels == 1 ? null : new FurtherChannels(spareLoop, converters, channels - 1, image);
        var port = new BenchPort(part, converters, spareLoop, further, link, stream);
        kernel.Run(port);
        port.WriteReply(link.Results);
        return Done(BenchReply.Length);
    }

    private Refusal RunVectors()
    {
        var kind = (KernelKind)link.Arguments[0];
        if (link.ArgumentCount != 1 || kind is < KernelKind.Table or > KernelKind.Native)
        {
            return Refusal.BadArgument;
        }

        FilterImage? image = filters.Current;
        Kernel? kernel =
            image == null ? null
            : kind == KernelKind.Table ? image.CreateTableKernel()
            : kind == KernelKind.Compiled ? BuiltInFilter.For(image.KernelChecksum)
            : kind == KernelKind.Further ? new FurtherChannels(loop, converters, 1, image)
            : engine.IsUsable ? new EngineKernel(image)
            : null;
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        var port = new VectorPort(link, queries);
        link.Reply(0);
        kernel.Run(port);
        return Refusal.None;
    }

    private Refusal Probe()
    {
        if (_upload == null || _upload.Length != ProbeRequest.Points)
        {
            return Refusal.NotStarted;
        }

        if (!ProbePort.Accepts(link.Arguments, link.ArgumentCount))
        {
            return Refusal.BadArgument;
        }

        Kernel? kernel =
            link.Arguments[ProbeRequest.IsFiltered] == 0 ? new GainKernel(1)
            : filters.Current == null ? null
            : FilterStore.CreateKernel(filters.Current);
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        _probeRecords ??= new int[ProbeRequest.Points];
        var port = new ProbePort(converters, _upload, link.Arguments, _probeRecords);
        kernel.Run(port);
        link.Results[0] = port.WorstLateMicros;
        return Done(1);
    }

    private Refusal ReadProbe()
    {
        queries.ReplyWithPart(_probeRecords);
        return Refusal.None;
    }
}
