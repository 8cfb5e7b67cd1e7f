using System.Runtime.CompilerServices;

namespace NanoFilter.Design;

/// <summary>Lets the design work on this thread be cancelled, count its work, and report what it is trying.</summary>
/// <remarks>
/// It is ambient so that the maths needs no token in its signatures: a long loop calls <see cref="Checkpoint()"/>,
/// which does nothing outside a scope. The clock decides only when a report is repeated, and never a result.
/// </remarks>
internal sealed class SearchScope : IDisposable
{
    [ThreadStatic]
    private static SearchScope? _current;

    private readonly SearchScope? _outer = _current;
    private readonly WorkMeter _work = _current?._work ?? new();
    private readonly SearchListener _listener;
    private SearchProgress _step;
    private long _repeatAtMs = long.MaxValue;

    public SearchScope(SearchListener listener, int stageIndex)
    {
        listener.Cancellation.ThrowIfCancellationRequested();
        (_listener, _step, _current) = (listener, new SearchProgress { StageIndex = stageIndex }, this);
    }

    public static bool IsCancellable => _current?._listener.Cancellation.CanBeCanceled ?? false;

    /// <summary>Shared with the scopes around this one. Outside any scope, nothing is counted or limited.</summary>
    public static WorkMeter Work => _current?._work ?? new();

    /// <summary>Whether a search should settle for what it has.</summary>
    public static bool IsOutOfWork => Work.Left <= 0;

    /// <summary>Names the method of the reports that follow.</summary>
    public static void Using(string method, bool isFir)
    {
        if (_current is { } scope)
        {
            scope._step = scope._step with { Method = method, IsFir = isFir };
            scope._repeatAtMs = long.MaxValue;
        }
    }

    /// <summary>Reports a new step.</summary>
    public static void Trying(SearchPhase phase, int size, int bits = 0)
    {
        if (_current is { } scope)
        {
            scope._listener.Cancellation.ThrowIfCancellationRequested();
            scope._step = scope._step with { Phase = phase, Size = size, Bits = bits };
            scope.Report();
        }
    }

    /// <summary>Throws if the work is cancelled, and repeats a stale report. Call it every few milliseconds.</summary>
    public static void Checkpoint()
    {
        if (_current is { } scope)
        {
            scope._listener.Cancellation.ThrowIfCancellationRequested();
            if (scope._listener.OnSearch is not null && Environment.TickCount64 >= scope._repeatAtMs)
            {
                scope.Report();
            }
        }
    }

    /// <summary>For a tight loop: a checkpoint when the count is a multiple of 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Checkpoint(int count)
    {
        if ((count & 255) == 0)
        {
            Checkpoint();
        }
    }

    public void Dispose() => _current = _outer;

    private void Report()
    {
        // A listener's own calls into the library are no part of this search.
        _current = null;
        try
        {
            _listener.OnSearch?.Invoke(_step);
        }
        finally
        {
            (_current, _repeatAtMs) = (this, Environment.TickCount64 + _listener.RepeatAfterMs);
        }

        _listener.Cancellation.ThrowIfCancellationRequested();
    }
}
