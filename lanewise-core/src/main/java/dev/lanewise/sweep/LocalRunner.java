package dev.lanewise.sweep;

import dev.lanewise.check.Checker;
import dev.lanewise.check.limits.Profile;
import dev.lanewise.image.Image;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Comparison;
import dev.lanewise.sweep.outputs.Trial;
import dev.lanewise.sweep.stores.DifferingStore;
import dev.lanewise.sweep.stores.StoreRecorder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs a subject in this process. */
record LocalRunner(Subject subject, Profile profile) implements Runner {
    @Override
    public List<ShaderSummary> summaries() {
        return shaders().stream().map(SweptShader::summary).toList();
    }

    @Override
    public List<SweptShader> shaders() {
        return subject.stages();
    }

    @Override
    public @Nullable String line(Location location) {
        return subject.line(location);
    }

    @Override
    public Checked run(Settings settings, boolean checks) {
        return run(settings, checks ? new Checker(profile, List.of()) : null, null);
    }

    @Override
    public Checked run(Settings settings, boolean checks, ShaderEdit edit) {
        return run(settings, checks ? new Checker(profile, List.of()) : null, edit);
    }

    private Checked run(Settings settings, @Nullable Checker checker, @Nullable ShaderEdit edit) {
        Trial trial = subject.run(settings.withObserver(edit == null ? checker : new EditingObserver(edit, checker)));
        return checker == null
                ? new Checked(trial, List.of(), List.of())
                : new Checked(trial, checker.faults(), checker.clues());
    }

    @Override
    public Divergence diverge(Axis axis, Settings failing, Settings passing, Comparison comparison) {
        StoreRecorder failed = new StoreRecorder();
        StoreRecorder passed = new StoreRecorder();
        Trial bad = subject.run(failing.withObserver(failed));
        Trial good = subject.run(passing.withObserver(passed));
        List<Storage> wrong = new ArrayList<>(bad.wrong());
        List<Trial.Picture> pictures = new ArrayList<>(bad.pictures());
        Comparison.Mismatch mismatch = comparison.compare(bad, good);
        if (mismatch != null) {
            Trial.Output output = bad.outputs().get(mismatch.output());
            wrong.add(output.storage());
            Image ours = output.image();
            Image theirs = good.outputs().get(mismatch.output()).image();
            if (ours != null && theirs != null) {
                pictures.add(new Trial.Picture(output.name() + " with " + axis.flag(passing.device()), theirs));
                pictures.add(new Trial.Picture(output.name() + " with " + axis.flag(failing.device()), ours));
                pictures.add(new Trial.Picture("where they differ", comparison.difference(output, ours, theirs)));
            }
        }
        // Of an image or an attachment the recorder knows only which line differs; the comparison knows the texel.
        List<DifferingStore> stores = DifferingStore.find(failed, passed, wrong, comparison.tolerance()).stream()
                .map(store -> mismatch != null && store.invocations().isEmpty()
                        ? new DifferingStore(store.shader(), store.location(), mismatch.message(), Set.of())
                        : store)
                .toList();
        return new Divergence(stores, pictures);
    }
}
