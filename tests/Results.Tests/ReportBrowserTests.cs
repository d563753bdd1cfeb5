using AstroBeats.Engine;
using PuppeteerSharp;

namespace AstroBeats.Results.Tests;

public sealed class ReportBrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Hostile = "</script><img src=x onerror=\"console.log('ran')\"><!--";
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("s => [...document.querySelectorAll(s)].map(e => e.textContent).join(' ')", selector);

    private static Task<string> Ids(IPage page) => Text(page, "#table td:first-child");

    // Clicks where a point of an SVG's own coordinates is on the screen.
    private static async Task ClickAt(IPage page, string id, string point)
    {
        decimal[] at = await page.EvaluateExpressionAsync<decimal[]>(
            $"(v => (v.scrollIntoView(), (p => [p.x, p.y])(new DOMPoint(...{point}).matrixTransform(v.getScreenCTM()))))"
            + $"(document.getElementById('{id}'))");
        await page.Mouse.ClickAsync(at[0], at[1]);
    }

    [SkippableFact]
    public async Task AUserCanClickThroughTheReport()
    {
        Transient Event(int frame, int top, int left, string kind, double amplitude) =>
            (Made.Block(frame, top, left, 5, 2) with { Kind = kind })
                .With("strength_sigma", frame == 9 ? 30 : 8).With("amplitude_dff", amplitude).With(Hostile, 1);
        Run run = Made.Run(
            Event(6, 4, 4, "synaptic", 0.5) with { Trace = new Trace(4, 100, new[] { 0, 0, 0.5f, 0.25f }) },
            Event(9, 18, 30, "dendritic", double.NaN), Event(12, 30, 10, Hostile, 10), Event(15, 4, 4, "synaptic", 2));
        ResultWriter.Write(run, temp["<b>é & co"], Outputs.Report);
        await using IPage page = await browser.Open(temp["<b>é & co/report.html"]);
        Assert.Equal(("<b>é & co", "1 2 3 4"), (await Text(page, "h1"), await Ids(page)));
        Assert.StartsWith("Event 2 · dendritic", await Text(page, "#chosen"));
        await Browser.Keep(page, "opened");

        await page.ClickAsync("#table th:nth-child(7)");
        Assert.Equal("1 4 3 2", await Ids(page));
        await page.ClickAsync("#table th:nth-child(7)");
        Assert.Equal("3 4 1 2", await Ids(page));
        await page.ClickAsync("#table tbody tr:nth-child(3) td");
        Assert.Equal("Event 1 · synaptic · frame 6, y 6, x 6", await Text(page, "#chosen"));
        Assert.Equal("at rest −0.2 s peak +0.1 s +0.2 s +0.4 s", await Text(page, "#strip span"));
        Assert.Contains("ΔF/F0", await Text(page, "#trace text"));
        Assert.Equal(4, (await page.EvaluateExpressionAsync<string>("document.getElementById('curve').getAttribute('d')"))
            .Split('L').Length);
        await Browser.Keep(page, "chosen");

        // The middle of the crop is lit on the event's two frames, and dark before and after.
        Assert.Equal(new[] { false, true, true, false, false }, await page.EvaluateExpressionAsync<bool[]>("""
            (async () => {
              const sheet = new Image(), context = new OffscreenCanvas(1440, 24).getContext("2d", { willReadFrequently: true });
              sheet.src = document.getElementById("sheet").getAttribute("href");
              await sheet.decode();
              context.drawImage(sheet, 0, 0);
              return [0, 1, 2, 3, 4].map(tile => context.getImageData(24 * tile + 11, 11, 1, 1).data[1] > 200);
            })()
            """));

        await page.Keyboard.PressAsync("ArrowLeft");
        Assert.StartsWith("Event 4", await Text(page, "#chosen"));
        await ClickAt(page, "map", "[12, 33]");
        Assert.StartsWith($"Event 3 · {Hostile}", await Text(page, "#chosen"));
        await ClickAt(page, "map", "[6, 6]");
        await ClickAt(page, "map", "[6, 6]");
        Assert.StartsWith("Event 1", await Text(page, "#chosen"));
        await ClickAt(page, "raster", "[52 + 514 * 0.45, 240]");
        Assert.StartsWith("2 9 20 32", await Text(page, "#table tr[aria-selected=true] td"));
        await page.ClickAsync("#kinds button[data-kind=synaptic]");
        Assert.Equal("3 2", await Ids(page));
        Assert.Empty(browser.Problems);
        Assert.Empty(await page.QuerySelectorAllAsync("img"));
    }

    [SkippableFact]
    public async Task FiveThousandEventsMakeASmallFileAndASmallPage()
    {
        var random = new Random(4);
        Transient[] events =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(i =>
                    Made.Block(random.Next(98), random.Next(120), random.Next(120), 4, 2) with
                    {
                        Trace = new Trace(0, 1, Enumerable.Range(0, 40).Select(_ => random.NextSingle()).ToArray()),
                    })
                .Select(transient =>
                    Enumerable.Range(0, 16)
                        .Aggregate(transient, (measured, column) => measured.With($"m{column}", random.NextDouble()))),
        ];
        ResultWriter.Write(Made.Run(Made.Showing(events, 100, 128, 128), new Events(events)), temp["r"], Outputs.Report);
        Assert.InRange(new FileInfo(temp["r/report.html"]).Length, 0, 6_000_000);
        await using IPage page = await browser.Open(temp["r/report.html"]);
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.querySelectorAll('*').length"), 1000, 7000);
        await page.ClickAsync("#table th");
        await page.ClickAsync("#forward");
        await page.ClickAsync("#table tbody td");
        Assert.Equal("201–400 of 5000", await Text(page, "#range"));
        Assert.StartsWith("Event 4800 ", await Text(page, "#chosen"));
        await page.ClickAsync("#earlier");
        Assert.Equal(("1–200 of 5000", "at rest peak"), (await Text(page, "#range"), await Text(page, "#strip span")));
        await Browser.Keep(page, "many");
        Assert.Empty(browser.Problems);
    }
}
