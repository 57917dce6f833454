namespace Hearthflex.Server.WebConsole.Parts;

/// <summary>Which page of a list is shown, counted from 1.</summary>
internal sealed record Paging(int Page, int Size, int Total)
{
    public int Skip => (Page - 1) * Size;

    public int Last => Math.Min(Total, Skip + Size);

    public int Pages => Math.Max(1, (Total + Size - 1) / Size);

    /// <summary>A page beyond either end is the nearest one, since a live list may shrink.</summary>
    public static Paging Of(Fields fields, int total, int size)
    {
        var first = new Paging(1, size, total);
        return first with { Page = (int)Math.Clamp(fields.Number("page", "The page") ?? 1, 1, first.Pages) };
    }
}
