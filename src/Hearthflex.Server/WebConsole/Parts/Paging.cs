namespace Hearthflex.Server.WebConsole.Parts;

/// <summary>Which page of a list is shown, counted from 1.</summary>
internal sealed record Paging(int Page, int Size, int Total)
{
    public int Skip => (Page - 1) * Size;

    public int Last => Math.Min(Total, Skip + Size);

    /// <summary>A page beyond either end is the nearest one, since a live list may shrink.</summary>
    public static Paging Of(Fields fields, int total, int size)
    {
        var pages = Math.Max(1, (total + size - 1) / size);
        return new Paging((int)Math.Clamp(fields.Number("page", "The page") ?? 1, 1, pages), size, total);
    }
}
