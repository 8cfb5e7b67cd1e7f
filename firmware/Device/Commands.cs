using System;

namespace NanoFilter.Firmware;

/// <summary>Carries out the requests that need time or memory, and so a pause.</summary>
internal sealed class Commands(
    LinkServer link,
    Queries queries,
    SettingsStore settings,
    FilterStore filters,
    Peripherals board,
    StreamRing ring,
    ISampleLoop loop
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
            Request.Store or Request.Try => Install(),
            Request.EndTrial => EndTrial(),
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

    private Refusal Install()
    {
        if (_upload == null)
        {
            return Refusal.NotStarted;
        }

        // The words become the running image, which a later request must not be able to write to.
        var image = new FilterImage(_upload);
        _upload = null;
        Refusal refusal = link.Request == Request.Store ? filters.Store(image) : filters.Try(image);
        return refusal == Refusal.None ? FilterChanged() : refusal;
    }

    private Refusal EndTrial()
    {
        if (!filters.IsTrial)
        {
            return Done(0);
        }

        filters.Load();
        return FilterChanged();
    }

    private Refusal FilterChanged()
    {
        queries.DescribeFilter(filters, board);
        loop.ClearCounts();
        board.Engine?.ClearCounts();
        return Done(0);
    }

    private Refusal StoreSettings()
    {
        Refusal refusal = _upload == null ? Refusal.NotStarted : settings.Store(_upload);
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
        int channels = link.ArgumentCount >= 2 ? link.Arguments[1] : board.Source.Channels;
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
                refusal = board.Engine is { } engine
                    ? engine.Time(image, channels, rateHz: link.Arguments[2], link.Results)
                    : Refusal.NoFilter;
                return refusal == Refusal.None ? Done(BenchReply.EngineLength) : refusal;
            }
        }

        board.Sink?.Open();
        if (part == BenchPart.Loop)
        {
            new BenchLoop(board.Source, board.Sink, ring).Time(channels, link.Results);
        }
        else
        {
            var port = new BenchPort(part, board.Source, board.Sink, link, ring);
            Kernel kernel =
                channels == 1
                    ? KernelFactory.Create(image)
                    : new StatesKernel(KernelFactory.CreateStates(image, channels));
            kernel.Run(port);
            port.WriteReply(link.Results);
        }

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
            : kind == KernelKind.ChannelState ? new StatesKernel(KernelFactory.CreateStates(image, 1))
            : board.Engine?.CreateKernel(image);
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        var port = new VectorPort(link, queries, board.Source.SampleBits);
        link.Reply(0);
        kernel.Run(port);
        return Refusal.None;
    }

    private Refusal Probe()
    {
        if (board.Probe is not { } probe)
        {
            return Refusal.UnknownRequest;
        }

        if (_upload == null || _upload.Length != ProbeRequest.Points)
        {
            return Refusal.NotStarted;
        }

        if (!probe.Accepts(link.Arguments, link.ArgumentCount))
        {
            return Refusal.BadArgument;
        }

        Kernel? kernel =
            link.Arguments[ProbeRequest.IsFiltered] == 0 ? new GainKernel(1)
            : filters.Current == null ? null
            : KernelFactory.Create(filters.Current);
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        link.Results[0] = probe.Run(kernel, _upload, link.Arguments, _probeRecords ??= new int[ProbeRequest.Points]);
        return Done(1);
    }

    private Refusal ReadProbe()
    {
        queries.ReplyWithPart(_probeRecords);
        return Refusal.None;
    }
}
