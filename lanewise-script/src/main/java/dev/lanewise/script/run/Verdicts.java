package dev.lanewise.script.run;

import dev.lanewise.image.Difference;
import dev.lanewise.image.Image;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Expectation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges the expectations of one run. One that fails again in a repeat is counted, and not reported again. */
final class Verdicts {
    /** How many failed expectations are reported one by one. */
    static final int MAX_REPORTED = 10;

    /** Images are kept for comparison up to this many texels in all. */
    static final int MAX_KEPT_TEXELS = 1 << 23;

    private final Resources resources;
    private final Map<Integer, Finding> failures = new LinkedHashMap<>();
    private final Set<Integer> unreported = new LinkedHashSet<>();
    private final List<ImageMismatch> mismatches = new ArrayList<>();
    private long keptTexels;

    Verdicts(Resources resources) {
        this.resources = resources;
    }

    void judge(Expectation expectation) {
        switch (expectation) {
            case Expectation.Values values ->
                note(values, ValueComparison.judge(values, resources.storage(values.buffer())));
            case Expectation.Pixels pixels -> {
                Image image = resources.image(pixels.buffer(), pixels.line());
                PixelComparison comparison = new PixelComparison(pixels, image);
                if (note(pixels, comparison.judge())) {
                    keep(pixels, image, (x, y, z) -> z == 0 && comparison.differs(x, y));
                }
            }
            case Expectation.Alike alike -> {
                BufferComparison comparison = new BufferComparison(alike, resources);
                if (note(alike, comparison.judge()) && comparison.comparable() && resources.isImage(alike.buffer())) {
                    Image image = resources.image(alike.buffer(), alike.line());
                    int bytes = image.format().bytes();
                    keep(alike, image, (x, y, z) -> comparison.differs(image.offset(0, z, x, y, 0) / bytes));
                }
            }
        }
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(failures.values());
        if (!unreported.isEmpty()) {
            String more = unreported.size() == 1 ? "" : ", and " + (unreported.size() - 1) + " more after it";
            Location first = resources.script().at(unreported.iterator().next());
            findings.add(Finding.error(Kind.EXPECTATION, first, "this expectation fails too" + more));
        }
        return findings;
    }

    List<ImageMismatch> mismatches() {
        return List.copyOf(mismatches);
    }

    /** Records a failure, if it is one; returns whether that made a new finding. */
    private boolean note(Expectation expectation, @Nullable String failure) {
        if (failure == null) {
            return false;
        }
        int line = expectation.line();
        Finding earlier = failures.get(line);
        if (earlier != null) {
            failures.put(line, earlier.withCount(earlier.count() + 1));
            return false;
        }
        if (failures.size() == MAX_REPORTED) {
            unreported.add(line);
            return false;
        }
        failures.put(line, Finding.error(Kind.EXPECTATION, resources.script().at(line), failure));
        return true;
    }

    private void keep(Expectation expectation, Image image, Difference.Wrong wrong) {
        if (keptTexels + image.shape().texels(0) <= MAX_KEPT_TEXELS) {
            keptTexels += image.shape().texels(0);
            mismatches.add(ImageMismatch.of(
                    expectation, image, wrong, resources.script().at(expectation.line())));
        }
    }
}
