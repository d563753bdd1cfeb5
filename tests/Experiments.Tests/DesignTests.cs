namespace AstroBeats.Experiments.Tests;

public class DesignTests
{
    [Theory]
    [InlineData("AABB", "Independent")]
    [InlineData("AB AABB", "WithinBatches")]
    [InlineData("AABB AABB B", "WithinBatches")]
    [InlineData("AA AA BB BB", "ByBatch")]
    [InlineData("AAA AAA AB BBB BBB", "ByBatch")]
    public void The_batch_is_the_unit_where_treatment_goes_by_batch(string batches, string layout) =>
        Assert.Equal(layout, MadeDesigns.Of(batches, 1).LayoutOf("B").ToString());

    [Fact]
    public void The_design_is_told_in_words() => Assert.Equal(
        [
            "Design: 3 batches, 6 subjects, 12 movies.",
            "Groups: A (4 subjects from 2 batches), B (2 subjects from 1 batch).",
            "Phases: p0, p1, paired within each subject.",
            "Unit: the batch, because the treatment goes by batch.",
        ],
        DesignText.Lines(MadeDesigns.Of("AA AA BB", 2)));

    [Fact]
    public void Groups_that_share_their_subjects_are_paired()
    {
        Design design = MadeDesigns.Parse("a before n1", "b after n1", "c after n2", "d before n2");
        Contrast contrast = Assert.Single(Contrast.Of(design));
        Assert.Equal(("group", "after / before", true), (contrast.Term, contrast.Label, contrast.ComparesPhases));
    }

    [Fact]
    public void Epochs_of_one_movie_are_one_subject()
    {
        Design design = MadeDesigns.Parse("a - - rest - 0:300", "a - - drug - 300:", "b - - rest - :200", "b - - drug - 250-600");
        Assert.Equal("no batches, 2 subjects, 2 movies in 4 parts", DesignText.Size(design));
        Assert.Equal([new(0, 300), new(300, null), new(0, 200), new(250, 600)], design.Rows.Select(row => row.Frames));
        Assert.Empty(design.Warnings);
    }

    [Fact]
    public void Cells_numbered_from_one_in_each_batch_are_different_cells()
    {
        Design design = MadeDesigns.Parse("a A 1 - x", "b A 2 - x", "c B 1 - y", "d B 2 - y");
        Assert.Equal(["x/1", "x/2", "y/1", "y/2"], design.Subjects.Select(subject => subject.Name));
        Assert.False(design.HasPhases);
    }

    [Fact]
    public void Cells_numbered_from_one_in_each_group_are_different_cells()
    {
        Design design = MadeDesigns.Parse("a A 1 pre", "b A 1 post", "c B 1 pre", "d B 1 post");
        Assert.Equal(["A/1", "B/1"], design.Subjects.Select(subject => subject.Name));
        Assert.Contains("used in several groups", Assert.Single(design.Warnings));
    }

    [Fact]
    public void Groups_that_only_restate_the_phases_are_set_aside() => Assert.Equal(
        "phase", Contrast.MainTerm(MadeDesigns.Parse("a none 1 pre", "b drug 1 post", "c none 2 pre", "d drug 2 post")));

    [Theory]
    [InlineData("n2 (line 4) is unpaired: it has no 'post'", "a A n1 pre", "b A n1 post", "c A n2 pre")]
    [InlineData("n1 is repeated in 'post', on lines 3 and 4", "a A n1 pre", "b A n1 post", "c A n1 post")]
    public void What_is_left_out_or_pooled_is_named(string expected, params string[] rows) =>
        Assert.Contains(expected, Assert.Single(MadeDesigns.Parse(rows).Warnings));

    [Theory]
    [InlineData("Line 4 repeats line 2: a would", "a A", "b B", "a B")]
    [InlineData("Line 3 repeats line 2: frames of a", "a A - pre - 0:301", "a A - post - 300:")]
    [InlineData("Add the column 'subject'", "a A - pre", "b A - post")]
    [InlineData("n1 is in the batch 'x' on line 2, and in 'y' on line 3", "a A n1 pre x", "b A n1 post y")]
    [InlineData("n1 is in the group 'A' on line 2, and in 'B' on line 3", "a A n1 0", "b B n1 1", "c A n2 0", "d A n2 1")]
    [InlineData("Every movie is in the group 'A'", "a A", "b A")]
    public void A_contradiction_is_refused_by_name(string expected, params string[] rows) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => MadeDesigns.Parse(rows)).Message);

    [Theory]
    [InlineData("300")]
    [InlineData("300:300")]
    [InlineData("5:00:00")]
    [InlineData("0.2083")]
    [InlineData("a:b")]
    public void Frames_that_are_no_range_are_not_read(string text) => Assert.Null(Epoch.Parse(text));
}
