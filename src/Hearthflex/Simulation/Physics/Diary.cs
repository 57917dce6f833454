using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hearthflex.Simulation.Physics;

/// <summary>What the households of a batch do in one minute. Commands change none of it.</summary>
internal struct Doings
{
    public Column ElectricityKw, GainKw, HotWaterKw, SetpointShiftK, Locks;
}

/// <summary>
/// One day of a batch's <see cref="Doings"/>. Each activity is written as a step at its start and one at its end,
/// and the steps are then summed, so that a long activity costs no more than a short one.
/// </summary>
internal sealed class Diary
{
    private Doings[] _minutes = [];
    private int _length;

    public ref readonly Doings this[int minute] => ref _minutes[minute];

    public void Open(int minutes)
    {
        _length = minutes;
        if (_minutes.Length <= minutes)
        {
            _minutes = new Doings[minutes + 1];
        }

        Array.Clear(_minutes);
    }

    public void Close()
    {
        var vectors = MemoryMarshal.Cast<Doings, Vector<float>>(_minutes.AsSpan(0, _length));
        var perMinute = Unsafe.SizeOf<Doings>() / Vector<byte>.Count;
        for (var i = perMinute; i < vectors.Length; i++)
        {
            vectors[i] += vectors[i - perMinute];
        }
    }

    /// <summary>Where one home writes. Times count from <paramref name="offset"/>; only this day's part is kept.</summary>
    internal readonly struct Page(Diary diary, int home, int offset)
    {
        public void Electricity(int start, int minutes, double kw) =>
            Add(ref At(start).ElectricityKw, ref At(start + minutes).ElectricityKw, kw);

        public void Gain(int start, int minutes, double kw) => Add(ref At(start).GainKw, ref At(start + minutes).GainKw, kw);

        public void HotWater(int start, int minutes, double kw) =>
            Add(ref At(start).HotWaterKw, ref At(start + minutes).HotWaterKw, kw);

        public void Setpoint(int start, int minutes, double shiftK) =>
            Add(ref At(start).SetpointShiftK, ref At(start + minutes).SetpointShiftK, shiftK);

        public void Lock(int start, int minutes) => Add(ref At(start).Locks, ref At(start + minutes).Locks, 1);

        private ref Doings At(int minute) => ref diary._minutes[Math.Clamp(minute + offset, 0, diary._length)];

        private void Add(ref Column start, ref Column end, double value)
        {
            // Multiples of 1/1024 add up without rounding, so an activity leaves nothing behind.
            var step = MathF.Round((float)value * 1024) / 1024;
            start[home] += step;
            end[home] -= step;
        }
    }
}
