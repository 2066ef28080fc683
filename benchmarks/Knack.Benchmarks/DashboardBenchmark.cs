using Knack.Dashboard;
using Knack.Projects;

namespace Knack.Benchmarks;

/// <summary>
/// The processor time of each page with 100,000 rollouts, against that of reading the project once, as <c>show</c> does.
/// </summary>
internal sealed class DashboardBenchmark : IBenchmark
{
    private const int Repeats = 20;

    private static readonly string[] Pages =
        ["/", "/skill?name=book-grasping", "/rollouts", "/rollouts?state=head&behaviour=behaviour-3", "/rollouts/50000",
            "/control"];

    public string Name => "dashboard";

    public async Task RunAsync(TextWriter output)
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        try
        {
            await StoreBenchmark.FillAsync(Project.StorePath(folder));
            await File.WriteAllTextAsync(Path.Combine(folder, ProjectFile.Name), $$"""
                behaviours: { {{string.Join(", ", Enumerable.Range(1, 19).Select(number => $"behaviour-{number}: {{}}"))}} }
                sensing: {look: {reports: [spine, head, pages, tail]} }
                skills: {book-grasping: {basic: lift, success: held} }
                """);
            double reading = await MillisecondsAsync(1, () =>
            {
                using Project project = Project.Load(folder);
                return Task.FromResult(project.Agent.Report("book-grasping"));
            });
            output.WriteLine($"reading the project: {reading:0} ms");

            await using DashboardServer server = await DashboardServer.StartAsync(new(folder) { Port = 0 }, default);
            using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(server.Url) };
            await ReportAsync("the first page", "/", 1);
            foreach (string page in Pages)
            {
                await ReportAsync(page, page, Repeats);
            }

            async Task ReportAsync(string name, string page, int times)
            {
                double taken = await MillisecondsAsync(times, () => client.GetStringAsync(page));
                output.WriteLine($"{name}: {taken:0} ms, {taken / reading:0.000} times that");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task<double> MillisecondsAsync(int times, Func<Task> work)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        for (int i = 0; i < times; i++)
        {
            await work();
        }

        return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / times;
    }
}
