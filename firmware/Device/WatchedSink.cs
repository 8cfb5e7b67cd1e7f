namespace NanoFilter.Firmware;

/// <summary>A user's sink, with each call under the watchdog.</summary>
/// <param name="sink">The user's.</param>
/// <param name="watchdog">The board's.</param>
/// <param name="channels">From 1 to as many as both the sink and the sensor have.</param>
internal sealed class WatchedSink(Sink sink, Watchdog watchdog, int channels) : Sink(channels)
{
    private int _failuresWhenOpened = -1;

    public override void Open()
    {
        if (_failuresWhenOpened != watchdog.Failures)
        {
            watchdog.Call = FailedWork.UsingSink;
            sink.Open();
            watchdog.Return();
            _failuresWhenOpened = watchdog.Failures;
        }
    }

    public override void Write(int channel, int sample)
    {
        Watchdog guard = watchdog;
        guard.Call = FailedWork.UsingSink;
        sink.Write(channel, sample);
        guard.Call = FailedWork.None;
        if (guard.IsWatching)
        {
            guard.Return();
        }
    }

    public override void Rest()
    {
        if (_failuresWhenOpened >= 0)
        {
            watchdog.Call = FailedWork.UsingSink;
            sink.Rest();
            watchdog.Return();
        }
    }
}
