using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Knack.Dashboard;

/// <summary>
/// Markup, written as an interpolated string. Only the literal parts and other <see cref="Html"/> pass as they are. A string
/// never converts to it, so no name can become markup by an oversight.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

    public static Html Empty => new(0, 0);

    public static Html If(bool condition, Html html) => condition ? html : Empty;

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render, string separator = "")
    {
        Html all = Empty;
        foreach ((int index, T item) in items.Index())
        {
            all.AppendFormatted(index == 0 ? "" : separator);
            all.AppendFormatted(render(item));
        }

        return all;
    }

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted(Html? html) => text.Append(html?.text);

    public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

    public void AppendFormatted(long value, string? format = null) =>
        text.Append(value.ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(double value, string format = "0.#") =>
        text.Append(value.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => text.ToString();
}
