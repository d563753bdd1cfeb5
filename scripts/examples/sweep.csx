#!/usr/bin/env -S astrobeats script --
// A script: counts a movie's events at several values of one parameter. Only the stages from that one on are repeated.
//   astrobeats script examples/sweep.csx MOVIE FalseDiscovery.MinStrength 5 6 8 12

if (Args.Count < 3)
{
    Error.WriteLine("Usage: sweep.csx MOVIE Stage.Parameter VALUE...");
    return 2;
}

var movie = OpenMovie(Args[0]);
var pipeline = LoadRecipe("default");
WriteLine($"{Args[1]}\tevents");
foreach (string value in Args.Skip(2))
{
    pipeline.Set(Args[1], value);
    WriteLine($"{value}\t{movie.Run(pipeline).Events.Count}");
}
