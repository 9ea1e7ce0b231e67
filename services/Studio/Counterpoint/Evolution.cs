namespace Incipit.Studio.Counterpoint;

/// <summary>
/// Breeds a countersubject with a simple genetic algorithm (Garay Acevedo, "Fugue Composition with Counterpoint Melody
/// Generation Using Genetic Algorithms", 2004). Lines are crossed at a bar line, so all keep the subject's length.
/// </summary>
/// <param name="compass">In semitones.</param>
internal sealed class Evolution(Setting setting, Func<Line, Setting, double> fitness, int compass, Random chance)
{
    /// <summary>Notes of half a beat, one, two and four, the short ones more often, and now and then a rest.</summary>
    public Line RandomLine()
    {
        var genes = new List<int>();
        while (genes.Count < setting.Slots)
        {
            genes.Add(chance.Next(12) == 0 ? Line.Rest : setting.Lowest + chance.Next(compass));
            genes.AddRange(Enumerable.Repeat(Line.Hold, ((int[])[1, 1, 1, 1, 2, 2, 2, 2, 4, 8])[chance.Next(10)] - 1));
        }

        return new Line([.. genes[..setting.Slots]]);
    }

    public (Line Line, double Fitness) Run(int population, int generations, CancellationToken cancel)
    {
        var living = Enumerable.Range(0, population).Select(_ => Judged(RandomLine())).ToList();
        for (var generation = 0; generation < generations; generation++)
        {
            cancel.ThrowIfCancellationRequested();
            var parents = living;
            living = [parents.MaxBy(each => each.Fitness), .. Enumerable.Range(1, population - 1).Select(_ => Judged(Child(Chosen(parents), Chosen(parents))))];
        }

        return living.MaxBy(each => each.Fitness);
    }

    private (Line Line, double Fitness) Judged(Line line) => (line, fitness(line, setting));

    private Line Chosen(List<(Line Line, double Fitness)> living) => Enumerable.Range(0, 3).Select(_ => living[chance.Next(living.Count)]).MaxBy(each => each.Fitness).Line;

    private Line Child(Line mother, Line father)
    {
        var cut = Math.Clamp((chance.Next((setting.Slots / setting.SlotsInBar) + 1) * setting.SlotsInBar) - setting.FirstSlot, 0, setting.Slots);
        int[] genes = [.. mother.Genes[..cut], .. father.Genes[cut..]];
        do
        {
            Mutate(genes, chance.Next(genes.Length));
        }
        while (chance.Next(3) == 0);

        return new Line(genes);
    }

    /// <summary>The paper transposes or inverts a note. Splitting and joining notes lets the rhythm evolve too.</summary>
    private void Mutate(int[] genes, int slot)
    {
        var near = genes.Take(slot + 1).LastOrDefault(gene => gene >= 0, setting.Lowest + (compass / 2));
        var before = genes.Take(slot).LastOrDefault(gene => gene >= 0, near);
        var kind = chance.Next(6);
        var pitch = kind == 0 ? (2 * before) - near : near + chance.Next(-4, 5);
        genes[slot] = kind == 1 && slot > 0 ? Line.Hold : Math.Clamp(pitch, setting.Lowest, setting.Lowest + compass - 1);
    }
}
