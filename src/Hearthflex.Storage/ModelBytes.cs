using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Identification.Locks;
using Hearthflex.Numerics;

namespace Hearthflex.Storage;

/// <summary>
/// The stored form of a model: a version, then its fields in order, little-endian. A new field takes a new version, and is
/// read only from models of that version or later.
/// </summary>
internal static class ModelBytes
{
    private const byte Version = 2;

    public static byte[] Encode(HomeModel model)
    {
        var to = new List<byte> { Version };
        to.Put(model.Home).Put((byte)model.Method).Put((byte)model.Status).Put(model.Reason).Put(model.Zone);
        to.Maybe(model.RunningKw, kw => to.Put(kw!.Value.Mean).Put(kw.Value.P10).Put(kw.Value.P90));
        to.Maybe(
            model.Quality, fit => to.Put(fit.Days).Put(fit.Explained).Put(fit.LevelError).Put(fit.ColdestC).Put(fit.WarmestC));
        to.Maybe(model.Load,
            load => to.Maybe(load.Heating, to.PutSeason).Maybe(load.Cooling, to.PutSeason).PutAll<float>([.. load.HotWaterKw]));
        to.Maybe(model.Paper, paper => to.Put(paper.RatedKw).Put(paper.LossSlope).Put(paper.LossIntercept)
            .Put(paper.CurveSlope).Put(paper.CurveIntercept).Put(paper.ChargeScale));
        to.Maybe(model.Locks, locks => to.Put(LockPeriod.Format(locks.Periods))
            .PutAll<float>(locks.HourShares).Put(locks.Response).Put(locks.LoadFactor));
        to.Maybe(model.MeterCovers, covers => to.Put(covers!.Value));
        return [.. to];
    }

    public static HomeModel Decode(byte[] bytes)
    {
        var from = new Reader(bytes);
        var version = from.Take<byte>();
        if (version > Version)
        {
            throw new InputException(
                "The store's models were written by a newer version of Hearthflex. Upgrade Hearthflex to use them.");
        }

        return new HomeModel(
            from.Text(), (IdentificationMethod)from.Take<byte>(), (HomeStatus)from.Take<byte>(), from.Text(), from.Text())
        {
            RunningKw = from.Has() ? new Estimate(from.Number(), from.Number(), from.Number()) : null,
            Quality = from.Has()
                ? new FitQuality(from.Take<int>(), from.Number(), from.Number(), from.Number(), from.Number())
                : null,
            Load = from.Has() ? new LoadModel(TakeSeason(ref from, version), TakeSeason(ref from, version), from.Floats()) : null,
            Paper = from.Has()
                ? new PaperModel(from.Number(), from.Number(), from.Number(), from.Number(), from.Number(), from.Number()) : null,
            Locks = version >= 2 && from.Has()
                ? new(LockPeriod.Parse(from.Text())!, from.Floats(), from.Take<LockResponse>(), from.Number()) : null,
            MeterCovers = version >= 2 && from.Has() ? from.Take<MeterCovers>() : null,
        };
    }

    private static List<byte> PutSeason(this List<byte> to, SeasonModel season) => to
        .Put((byte)season.Curve.Season).PutAll<float>(season.Curve.Weights).PutAll<float>(season.Curve.OffsetsKw)
        .Put(season.Curve.SoftnessKw).Put(season.Curve.CapacityKw)
        .Put(season.RunningKw).Put(season.RunningKwPerK).Put(season.MeanC).Maybe(season.BandKwh, kwh => to.Put(kwh!.Value))
        .Put(season.Control);

    private static SeasonModel? TakeSeason(ref Reader from, byte version) => !from.Has() ? null : new(
        new LoadCurve((Season)from.Take<byte>(), from.Floats(), from.Floats(), from.Take<float>(), from.Take<float>()),
        from.Number(), from.Number(), from.Number(), from.Has() ? from.Number() : null)
    {
        Control = version >= 2 ? from.Take<Control>() : Control.Thermostat,
    };

    private static List<byte> Maybe<T>(this List<byte> to, T? value, Func<T, List<byte>> put)
    {
        to.Put(value is not null);
        return value is null ? to : put(value);
    }

    private static List<byte> Put(this List<byte> to, string text) => to.PutAll<byte>(Encoding.UTF8.GetBytes(text));

    private static List<byte> Put<T>(this List<byte> to, T value)
        where T : unmanaged
    {
        to.AddRange(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));
        return to;
    }

    private static List<byte> PutAll<T>(this List<byte> to, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        to.Put(bytes.Length).AddRange(bytes);
        return to;
    }

    private ref struct Reader(ReadOnlySpan<byte> bytes)
    {
        private ReadOnlySpan<byte> _rest = bytes;

        public T Take<T>()
            where T : unmanaged => MemoryMarshal.Read<T>(Next(Unsafe.SizeOf<T>()));

        public bool Has() => Take<bool>();

        public double Number() => Take<double>();

        public string Text() => Encoding.UTF8.GetString(Next(Take<int>()));

        public float[] Floats() => MemoryMarshal.Cast<byte, float>(Next(Take<int>())).ToArray();

        private ReadOnlySpan<byte> Next(int length)
        {
            var next = _rest[..length];
            _rest = _rest[length..];
            return next;
        }
    }
}
