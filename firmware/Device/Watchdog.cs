using System;
using System.Threading;

namespace NanoFilter.Firmware;

/// <summary>Keeps the board answering while a user's code does not return, and ends such a call in time.</summary>
/// <remarks>
/// Drivers wait for their chips in loops with no end. So the controller gets a thread of its own, and the program's
/// first thread looks at it now and then. While a call lasts, that one answers the host's queries. nanoCLR cannot
/// break off a call and keep its thread, so after a stall the controller goes on in a new one.
/// </remarks>
internal sealed class Watchdog(Controller controller)
{
    public const int CallSeconds = 2;
    public const int OpenSeconds = 4;

    private const int LookMillis = 250;

    /// <summary>Set before each call of the user's code. After it comes <see cref="Return"/>.</summary>
    public FailedWork Call;

    /// <summary>Whether no call has returned since the last look.</summary>
    public bool IsWatching;

    /// <summary>How many calls have failed. After each, the sensor and the sink are opened again.</summary>
    public int Failures;

    /// <summary>While this holds, the link is the watchdog's, and a call that returns must wait.</summary>
    private bool _hasLink;

    public void Run()
    {
        for (ThreadStart work = controller.Serve; ;)
        {
            var worker = new Thread(work);
            worker.Start();
            FailedWork call = AwaitStall();
            worker.Abort();
            Call = FailedWork.None;
            IsWatching = _hasLink = false;
            worker.Join(LookMillis);
            Failures++;
            var stall = new InvalidOperationException("It did not return within " + SecondsFor(call) + " s");
            work = () => controller.ServeAfter(call, stall);
        }
    }

    /// <summary>Ends a call. Where time counts, a caller clears the field, and calls this only if watched.</summary>
    public void Return()
    {
        Call = FailedWork.None;
        IsWatching = false;
        while (_hasLink)
        {
            Thread.Sleep(0);
        }
    }

    /// <summary>After an exception, ends the call that threw it and names it. None if it was not the user's.</summary>
    public FailedWork NoteFailure()
    {
        FailedWork call = Call;
        Return();
        Failures += call == FailedWork.None ? 0 : 1;
        return call;
    }

    private static int SecondsFor(FailedWork call) => call == FailedWork.OpeningSensor ? OpenSeconds : CallSeconds;

    /// <summary>Returns the call that has lasted too long, and keeps the link.</summary>
    private FailedWork AwaitStall()
    {
        while (true)
        {
            _hasLink = false;
            IsWatching = Call != FailedWork.None;
            Thread.Sleep(LookMillis);
            if (!IsWatching)
            {
                continue;
            }

            _hasLink = true;
            long startMicros = Clock.Micros() - 1000 * LookMillis;
            for (FailedWork call; (call = Call) != FailedWork.None && IsWatching;)
            {
                if (Clock.MicrosSince(startMicros) > 1_000_000 * SecondsFor(call))
                {
                    return call;
                }

                if (!StepLink())
                {
                    Thread.Sleep(1);
                }
            }
        }
    }

    /// <summary>False if there is nothing to do. The loop is in the middle of a row, so a stream has to wait.</summary>
    private bool StepLink()
    {
        LinkServer link = controller.Link;
        return link.Step()
            ? link.Request is not (Request.Stream or Request.StartStream) && controller.Queries.Answer()
            : link.HasWork;
    }
}
