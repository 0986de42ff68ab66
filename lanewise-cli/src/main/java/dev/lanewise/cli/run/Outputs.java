package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Assignment;
import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Place;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Result;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code --save} and {@code --print} ask of a job. All that can be wrong with them is found before it runs. */
public final class Outputs {
    private final Job job;
    private final Map<String, OutputFiles.Content> files = new LinkedHashMap<>();
    private final List<Bound> printed = new ArrayList<>();

    public Outputs(Job job, List<String> saves, List<String> prints) {
        this.job = job;
        List<Path> targets = new ArrayList<>();
        for (String text : saves) {
            Assignment save = Assignment.parse("--save", text);
            OutputFiles.Content product = job.driver().product(save.target(), save.value());
            files.put(
                    save.value(),
                    product != null
                            ? product
                            : find(save.target(), save.where()).as(save.value()));
            OutputFiles.check(save.value());
            Path target = Path.of(save.value()).toAbsolutePath().normalize();
            if (targets.contains(target)) {
                throw LanewiseException.input(Location.of(save.value()), "two results would be saved to this file");
            }
            targets.add(target);
        }
        for (String text : prints) {
            printed.add(find(text, Location.of("--print " + text)));
        }
    }

    private Bound find(String text, Location option) {
        Bound attachment = job.resources().attachment(text);
        if (attachment != null) {
            return attachment;
        }
        Place place = job.shader().place(text, option);
        for (Bound bound : job.resources().all()) {
            if (bound.isAt(place)) {
                Slots named = bound.image() == null && job.shader().at(place).size() > 1
                        ? job.shader().blockNamed(text)
                        : null;
                return named == null ? bound : new Bound(text, place, bound.resource(), bound.data(), named, null);
            }
        }
        throw LanewiseException.input(option, "nothing is bound at " + place);
    }

    /** Saves the files, and returns the result with what is to be printed. Call it after a finished run only. */
    public Result deliver(Result result) {
        if (!files.isEmpty()) {
            try (OutputFiles output = new OutputFiles()) {
                files.forEach(output::write);
                output.commit();
            }
        }
        Result shown = job.driver().describe(result);
        List<Object> values = new ArrayList<>();
        for (Bound bound : printed) {
            Place place = bound.place();
            values.add(Json.object(
                    "set", place == null ? null : place.set(),
                    "binding", place == null ? null : place.binding(),
                    "element", place == null ? null : place.element(),
                    "name", bound.name(),
                    "value", bound.value()));
            shown = shown.withText(out -> {
                out.println(Ink.escape(bound.label()) + ":");
                bound.value().print(out, bound.value().isHlslBuffer() ? Ink.escape(bound.name()) : "");
            });
        }
        return values.isEmpty() ? shown : shown.withField("buffers", values);
    }
}
