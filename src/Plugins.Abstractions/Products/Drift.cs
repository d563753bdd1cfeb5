namespace AstroBeats;

/// <summary>How far the specimen is from its reference position on one frame, in pixels.</summary>
/// <param name="Y">Downwards.</param>
/// <param name="X">To the right.</param>
public readonly record struct Shift(double Y, double X);

/// <summary>
/// The shift of each frame that a stage removed from the <see cref="Movie"/>. Later stages work on the steadied movie;
/// the runner adds the shifts back, so that results are in the original movie's coordinates.
/// </summary>
/// <param name="shifts">One shift a frame.</param>
public sealed class Drift(IEnumerable<Shift> shifts) : ProductList<Shift>(shifts);
