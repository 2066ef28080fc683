using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Knack.Bench;

/// <summary>A line chart as SVG, in the one style of all benchmarks.</summary>
internal sealed class Plot
{
    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly OxyColor[] Colours =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"], OxyColor.Parse);

    private readonly PlotModel model;

    /// <summary>Both axes start at zero unless they are logarithmic, and end with the data unless a maximum is given.</summary>
    public Plot(string title, string xTitle, string yTitle, double yMaximum = double.NaN, bool logarithmicX = false)
    {
        model = new()
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(12, 12, 20, 12),
        };
        Axis x = logarithmicX ? new LogarithmicAxis() : new LinearAxis { Minimum = 0, MaximumPadding = 0.03 };
        AddAxis(x, AxisPosition.Bottom, xTitle);
        Axis y = new LinearAxis { Minimum = 0, Maximum = yMaximum, MaximumPadding = 0.05, IntervalLength = 30 };
        AddAxis(y, AxisPosition.Left, yTitle);
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
        });
    }

    /// <summary>A curve in the colour of that number. Without a label it stays out of the legend.</summary>
    public Plot Line(string? label, int colour, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        LineSeries line = new()
        {
            Title = label,
            Color = Colours[colour % Colours.Length],
            StrokeThickness = 1.6,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
        return this;
    }

    /// <summary>Single measurements: discs, or hollow squares.</summary>
    public Plot Points(string? label, int colour, IEnumerable<(double X, double Y)> points, bool hollow = false)
    {
        ScatterSeries marks = new()
        {
            Title = label,
            MarkerType = hollow ? MarkerType.Square : MarkerType.Circle,
            MarkerSize = 4,
            MarkerFill = hollow ? OxyColors.Transparent : Colours[colour % Colours.Length],
            MarkerStroke = Colours[colour % Colours.Length],
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(marks);
        return this;
    }

    /// <summary>A horizontal line, such as a target.</summary>
    public Plot Level(double y)
    {
        model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = y, Color = OxyColors.DimGray });
        return this;
    }

    public string ToSvg(int width = 640, int height = 420) =>
        SvgExporter.ExportToString(model, width, height, isDocument: true, new GenerousMeasure());

    /// <summary>Writes the file, and makes its folder if need be.</summary>
    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, ToSvg());
    }

    private void AddAxis(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, title, 10);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(230, 230, 230));
        axis.MinorTickSize = 0;
        model.Axes.Add(axis);
    }

    /// <summary>Text is measured in Helvetica, but a viewer may take a wider face, which would cut off legends.</summary>
    private sealed class GenerousMeasure() : PdfRenderContext(0, 0, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(1.25 * base.MeasureText(text, fontFamily, fontSize, fontWeight).Width + fontSize / 2, 1.25 * fontSize);
    }
}
