using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using NanoFilter.Emulator;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

/// <summary>The real serial port class, on a pseudo-terminal whose other end is a virtual board in real time.</summary>
public sealed class SerialTests
{
    [Fact]
    public async Task ASerialDevice_ServesTheCommands_OneHostAtATime()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The pseudo-terminal is opened in Linux's way.");
        using var workspace = new Workspace();
        using var pty = new PseudoTerminal();
        Task server = Task.Factory.StartNew(
            () =>
            {
                using var board = new PoweredBoard(Boards.Timed(1));
                RealTimeServer.Serve(board, pty);
            },
            TestContext.Current.CancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            workspace.Run("flash", workspace.Write(Boards.Lowpass), "--port", pty.Name).Expect(0);
            Assert.Contains(
                "\"name\": \"lowpass\"",
                workspace.Run("status", "--port", pty.Name, "--json").Expect(0).Out
            );
            Assert.Contains("firmware 0.4.0, \"lowpass\"", workspace.Run("ports", "--ask", pty.Name).Expect(0).Out);

            string spec = workspace.Write("mean.toml", "rate = 100\ntype = 'moving-average'\ntaps = 4");
            string[] port = ["--port", pty.Name];
            workspace.Run(["flash", spec, "--try", "--set", "rate=200", .. port]).Expect(0);
            Assert.Matches("mean, 200 Hz.*on trial in RAM", workspace.Run(["status", .. port]).Expect(0).Out);
            workspace.Run(["flash", spec, "--try", "--set", "rate=90k", .. port]).Expect(1, "what it did before");
            workspace.Run(["flash", workspace.PathOf("filter.json"), "--set", "rate=9", .. port]).Expect(2, "no keys");
            workspace.Run(["flash", spec, "--revert", .. port]).Expect(2, "--revert alone");
            Assert.Contains("stored filter, \"lowpass\"", workspace.Run(["flash", "--revert", .. port]).Expect(0).Out);

            using var first = new BoardClient(SerialWire.Open(pty.Name, 115_200));
            workspace.Run("status", "--port", pty.Name, "--baud", "9600").Expect(3, "is busy");
            workspace.Run("deploy", "--usb", pty.Name).Expect(3, "is busy");
            Assert.Equal("lowpass", first.ReadInfo().Name);
        }
        finally
        {
            pty.Unplug();
        }

        await Assert.ThrowsAsync<DeviceException>(() => server);
    }

    private sealed class PseudoTerminal : IWire
    {
        private readonly FileStream _master;
        private readonly SafeFileHandle _slave;
        private readonly ConcurrentQueue<byte> _received = [];
        private readonly Stopwatch _clock = Stopwatch.StartNew();
        private volatile bool _isUnplugged;

        public PseudoTerminal()
        {
            byte[] name = new byte[256];
            Assert.Equal(0, OpenPty(out int master, out int slave, name, 0, 0));
            Name = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
            _slave = new SafeFileHandle(slave, ownsHandle: true);
            _master = new FileStream(new SafeFileHandle(master, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
            new Thread(Pump) { IsBackground = true }.Start();
        }

        public string Name { get; }

        public int Baud { get; set; } = 115_200;

        public TimeSpan Now => _clock.Elapsed;

        public void Unplug() => _isUnplugged = true;

        public void Write(ReadOnlySpan<byte> bytes) => _master.Write(bytes);

        public int Read(byte[] buffer, TimeSpan timeout)
        {
            Wait(timeout);
            int count = 0;
            while (count < buffer.Length && _received.TryDequeue(out buffer[count]))
            {
                count++;
            }

            return _isUnplugged ? throw new DeviceException("Unplugged.", "") : count;
        }

        public void Wait(TimeSpan time) => Thread.Sleep(time);

        public void Dispose()
        {
            _slave.Dispose();
            _master.Dispose();
        }

        [DllImport("libutil.so.1", EntryPoint = "openpty")]
        private static extern int OpenPty(out int master, out int slave, byte[] name, nint settings, nint size);

        private void Pump()
        {
            try
            {
                for (int value; (value = _master.ReadByte()) >= 0;)
                {
                    _received.Enqueue((byte)value);
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The terminal has been closed.
            }
        }
    }
}
