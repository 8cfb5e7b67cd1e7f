using System;

namespace NanoFilter.Firmware;

/// <summary>Boots, then takes turns: the paced loop, and pauses for the requests that need time or memory.</summary>
/// <remarks>
/// The link opens first, and every later exception ends in a pause, so the host can always ask what went wrong.
/// When that pause is over the filter is tried again.
/// </remarks>
internal sealed class Supervisor
{
    /// <summary>Without a filter the board still samples, at 250 Hz, so that its input can be captured.</summary>
    public const long IdlePeriod = 4000L << FilterImage.PeriodShift;

    private readonly SettingsStore _settings = new();
    private readonly LinkServer _link = new();
    private readonly Queries _queries;
    private readonly Converters _converters;
    private readonly FilterStore _filters;
    private readonly PacedPort _loop;
    private readonly EngineLoop _engine;
    private readonly Orders _orders;

    public Supervisor()
    {
        _queries = new Queries(_link);
        try
        {
            _link.Open(_settings.Current);
        }
        catch (Exception)
        {
            _settings.FallBack();
            _link.Open(_settings.Current);
        }

        _queries.DescribeSettings(_settings);
        _converters = new Converters(_settings.Current);
        _filters = new FilterStore(_settings.Current.HeapBytes, _converters.InputCount);
        var stream = new StreamRing(_converters.InputCount);
        _loop = new PacedPort(_converters, _link, _queries, stream);
        _engine = new EngineLoop(_link, _queries, _converters, _settings.Current);
        _orders = new Orders(_link, _queries, _settings, _filters, _converters, _loop, _engine, stream);
        _queries.Follow(_loop);
    }

    public void Run()
    {
        LoadFilter();
        while (true)
        {
            if (_settings.NeedsReboot)
            {
                Reboot.Now();
            }

            if (_settings.Origin != SettingsOrigin.Trial)
            {
                RunFilter();
                _loop.Stop();
            }

            _queries.Pause();
            while (ServeOrder()) { }

            _orders.Clear();
        }
    }

    private void LoadFilter()
    {
        try
        {
            try
            {
                _filters.Load();
            }
            finally
            {
                _queries.DescribeFilter(_filters, _engine);
            }
        }
        catch (Exception error)
        {
            _queries.DescribeFailure(FailedWork.LoadingFilter, error);
        }
    }

    /// <summary>The kernel lives only in this call, so that a pause has its memory.</summary>
    private void RunFilter()
    {
        FailedWork work = FailedWork.OpeningDac;
        try
        {
            _converters.OpenOutput();
            work = FailedWork.OpeningAdc;
            _converters.OpenInput();
            int further = _converters.InputCount - 1;
            _converters.OpenFurtherInputs(further);
            work = FailedWork.Filtering;
            FilterImage? image = _filters.Current;
            if (image != null && _engine.Takes(image))
            {
                _queries.DescribeHalt(false);
                _queries.Follow(_engine);
                _engine.Run(image);
                return;
            }

            Kernel kernel = image == null ? new GainKernel(0) : FilterStore.CreateKernel(image);
            _loop.Pace(
                image == null ? IdlePeriod : image.Period,
                image == null || further == 0 ? null : new FurtherChannels(_loop, _converters, further, image)
            );
            _queries.DescribeHalt(false);
            _queries.Follow(_loop);
            kernel.Run(_loop);
        }
        catch (Exception error)
        {
            _queries.DescribeFailure(work, error);
            _queries.DescribeHalt(true);
            _converters.Rest();
        }
    }

    /// <summary>Serves the next request of a pause. False when the pause is over.</summary>
    private bool ServeOrder()
    {
        try
        {
            if (!_queries.AwaitOrder())
            {
                _link.Flush();
                return false;
            }

            _orders.Serve();
            return true;
        }
        catch (Exception error)
        {
            _orders.Clear();
            bool isHeapFull = error is OutOfMemoryException;
            if (!isHeapFull)
            {
                _queries.DescribeFailure(FailedWork.Serving, error);
            }

            if (_link.IsAsked)
            {
                _link.Refuse(isHeapFull ? Refusal.OutOfMemory : Refusal.Failed);
            }

            return true;
        }
    }
}
