using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Reports;

/// <summary>
/// Renders pages. Razor makes every component public, and so its parameters too: a part that needs internal types
/// is therefore an internal static method, <c>Of</c>, that returns a fragment.
/// </summary>
internal static class Html
{
    // The default encoder escapes < and &, so no text can end a data block.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string Stylesheet { get; } = Asset("hearthflex.css");

    public static IReadOnlyList<string> Scripts { get; } = [Asset("plotly.js"), Asset("charts.js"), Asset("tables.js")];

    /// <summary>Lets a report run its own scripts and load nothing. Plotly styles its drawings inline.</summary>
    public static string Policy { get; } = "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src "
        + string.Join(
            ' ', Scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'"));

    public static string Render(RenderFragment content)
    {
        using var services = new ServiceCollection().BuildServiceProvider();
        using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Root.Content)] = content });
        return renderer.Dispatcher.InvokeAsync(() => renderer.BeginRenderingComponent<Root>(parameters).ToHtmlString())
            .GetAwaiter().GetResult();
    }

    /// <summary>JSON for the scripts to read, which the browser never runs.</summary>
    public static MarkupString DataBlock(object data) =>
        new($"""<script type="application/json">{JsonSerializer.Serialize(data, Json)}</script>""");

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Content);
    }
}
