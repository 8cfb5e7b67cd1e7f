using System;

namespace NanoFilter.Firmware;

/// <summary>Boots, then takes turns: the paced loop, and pauses for the requests that need time or memory.</summary>
internal sealed class Supervisor
{
    /// <summary>Without a filter the board still samples, at 250 Hz, so that its input can be captured.</summary>
    public const long IdlePeriod = 4000L << FilterImage.PeriodShift;

    private readonly Settings _settings;
    private readonly Converters _converters;
    private readonly LinkServer _link;
    private readonly Queries _queries;
    private readonly PacedPort _loop;
    private readonly FilterStore _store;
    private int[]? _upload;
    private int[]? _probeRecords;

    public Supervisor()
    {
        int[]? words = FlashFiles.Read(FlashFiles.SettingsName);
        Settings? stored = words == null ? null : Settings.Parse(words);
        _settings = stored ?? new Settings();
        _converters = new Converters(_settings);
        _store = new FilterStore(_settings.HeapBytes);
        _link = new LinkServer(_settings);
        _queries = new Queries(_link);
        _queries.DescribeBoard(_settings, stored != null);
        _queries.DescribeFilter(_store.Current, _store.Slot);
        _loop = new PacedPort(_converters, _link, _queries);
    }

    public void Run()
    {
        while (true)
        {
            RunFilter();
            _queries.Pause();
            while (_queries.AwaitOrder(_loop))
            {
                try
                {
                    Serve();
                }
                catch (OutOfMemoryException)
                {
                    _upload = _probeRecords = null;
                    _link.Refuse(Refusal.OutOfMemory);
                }
            }

            _link.Flush();
            _upload = _probeRecords = null;
        }
    }

    /// <summary>The kernel lives only in this call, so that a pause has its memory.</summary>
    private void RunFilter()
    {
        FilterImage? image = _store.Current;
        Kernel kernel = image == null ? new GainKernel(0) : FilterStore.CreateKernel(image);
        _loop.Pace(image == null ? IdlePeriod : image.Period);
        kernel.Run(_loop);
    }

    private void Serve()
    {
        Refusal refusal = _link.Request switch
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
            _ => Refusal.UnknownRequest,
        };
        if (refusal != Refusal.None)
        {
            _link.Refuse(refusal);
        }
    }

    private Refusal Done(int resultCount)
    {
        _link.Reply(resultCount);
        return Refusal.None;
    }

    private Refusal Resume()
    {
        _queries.Resume();
        return Done(0);
    }

    private Refusal BeginUpload()
    {
        int length = _link.Arguments[0];
        _upload = null;
        if (_link.ArgumentCount != 1 || length < 1)
        {
            return Refusal.BadArgument;
        }

        if (length > _settings.HeapBytes / FilterImage.HeapBytesPerWord)
        {
            return Refusal.OutOfMemory;
        }

        _upload = new int[length];
        return Done(0);
    }

    private Refusal Upload()
    {
        int offset = _link.Arguments[0],
            count = _link.ArgumentCount - 1;
        if (_upload == null || count < 1 || offset < 0 || offset > _upload.Length - count)
        {
            return _upload == null ? Refusal.NotStarted : Refusal.BadArgument;
        }

        Array.Copy(_link.Arguments, 1, _upload, offset, count);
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
        Refusal refusal = _store.Store(image);
        if (refusal != Refusal.None)
        {
            return refusal;
        }

        _queries.DescribeFilter(_store.Current, _store.Slot);
        _loop.ClearCounts();
        return Done(0);
    }

    private Refusal Bench()
    {
        var part = (BenchPart)_link.Arguments[0];
        if (_link.ArgumentCount != 1 || part is < BenchPart.Harness or > BenchPart.Loop)
        {
            return Refusal.BadArgument;
        }

        Kernel kernel = new GainKernel(0);
        if (part is BenchPart.StoredKernel or BenchPart.UploadedKernel)
        {
            FilterImage? image =
                part == BenchPart.StoredKernel ? _store.Current
                : _upload == null ? null
                : new FilterImage(_upload);
            Refusal refusal =
                image != null ? _store.Check(image)
                : part == BenchPart.StoredKernel ? Refusal.NoFilter
                : Refusal.NotStarted;
            if (image == null || refusal != Refusal.None)
            {
                return refusal;
            }

            kernel = FilterStore.CreateKernel(image);
        }

        var port = new BenchPort(part, _converters, new PacedPort(_converters, _link, _queries));
        kernel.Run(port);
        _link.Results[0] = port.Samples;
        _link.Results[1] = port.ElapsedMicros;
        return Done(2);
    }

    private Refusal RunVectors()
    {
        var kind = (KernelKind)_link.Arguments[0];
        if (_link.ArgumentCount != 1 || kind is not (KernelKind.Table or KernelKind.Compiled))
        {
            return Refusal.BadArgument;
        }

        FilterImage? image = _store.Current;
        Kernel? kernel =
            image == null ? null
            : kind == KernelKind.Table ? image.CreateTableKernel()
            : BuiltInFilter.For(image.KernelChecksum);
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        var port = new VectorPort(_link, _queries, _loop);
        _link.Reply(0);
        kernel.Run(port);
        return Refusal.None;
    }

    private Refusal Probe()
    {
        if (_upload == null || _upload.Length != ProbeRequest.Points)
        {
            return Refusal.NotStarted;
        }

        if (!ProbePort.Accepts(_link.Arguments, _link.ArgumentCount))
        {
            return Refusal.BadArgument;
        }

        Kernel? kernel =
            _link.Arguments[ProbeRequest.IsFiltered] == 0 ? new GainKernel(1)
            : _store.Current == null ? null
            : FilterStore.CreateKernel(_store.Current);
        if (kernel == null)
        {
            return Refusal.NoFilter;
        }

        _probeRecords ??= new int[ProbeRequest.Points];
        var port = new ProbePort(_converters, _upload, _link.Arguments, _probeRecords);
        kernel.Run(port);
        _link.Results[0] = port.WorstLateMicros;
        return Done(1);
    }

    private Refusal ReadProbe()
    {
        _queries.ReplyWithPart(_probeRecords);
        return Refusal.None;
    }
}
