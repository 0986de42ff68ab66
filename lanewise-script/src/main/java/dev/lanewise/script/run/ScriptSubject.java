package dev.lanewise.script.run;

import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.image.Image;
import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.sweep.Subject;
import dev.lanewise.sweep.Sweep;
import dev.lanewise.sweep.SweepOptions;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A script as a sweep sees it. It is judged by its expectations. */
public record ScriptSubject(CompiledScript compiled, Sources sources) implements Subject {
    public ScriptSubject(CompiledScript compiled) {
        this(compiled, new Sources());
    }

    /** Sweeps the script, and returns its warnings and what the sweep finds.  */
    public List<Finding> check(Settings settings, SweepOptions options) {

        List<Finding> findings = new ArrayList<>(compiled.warnings());
        findings.addAll(Sweep.run(this, settings, options, _ -> {}).findings());
        return findings;
    }

    @Override
    public List<SweptShader> stages() {
        return compiled.stages();
    }

    @Override
    public @Nullable String line(Location location) {
        return sources.at(location);
    }

    @Override
    public Trial run(Settings settings) {
        Outcome outcome = compiled.run(settings);
        List<Storage> wrong = new ArrayList<>();
        for (Command command : compiled.script().commands()) {
            if (command instanceof Expectation expectation
                    && outcome.findings().stream()
                            .anyMatch(finding ->
                                    finding.location().equals(compiled.script().at(command.line())))) {
                wrong.add(outcome.resources().storage(expectation.buffer()));
            }
        }
        List<Trial.Picture> pictures = new ArrayList<>();
        for (ImageMismatch mismatch : outcome.mismatches().stream().limit(1).toList()) {
            pictures.add(new Trial.Picture(
                    mismatch.buffer() + " as line " + mismatch.line() + " finds it", mismatch.actual()));
            pictures.add(new Trial.Picture("where it is wrong", mismatch.difference()));
        }
        return new Trial(outcome.findings(), List.of(), wrong, judged(outcome.resources()), pictures);
    }

    private List<Trial.Output> judged(Resources resources) {
        Map<String, Trial.Output> outputs = new LinkedHashMap<>();
        judge(compiled.script().commands(), resources, outputs);
        return List.copyOf(outputs.values());
    }

    private static void judge(List<Command> commands, Resources resources, Map<String, Trial.Output> outputs) {
        for (Command command : commands) {
            if (command instanceof Command.Repeat repeat) {
                judge(repeat.body(), resources, outputs);
            } else if (command instanceof Expectation expectation) {
                outputs.computeIfAbsent(expectation.buffer(), name -> output(name, expectation, resources));
            }
        }
    }

    private static Trial.Output output(String name, Expectation expectation, Resources resources) {
        DataType type = expectation instanceof Expectation.Values values
                ? values.type()
                : Objects.requireNonNull(resources.script().buffers().get(name)).type();
        List<Shape.Member> fields = type.fields().stream()
                .map(field ->
                        new Shape.Member("", field.offset(), field.scalar().shape()))
                .toList();
        Shape elements = new Shape.Sequence(Shape.Form.ARRAY, new Shape.Struct("", fields), 0, type.size());
        Image image = resources.isImage(name) ? resources.image(name, expectation.line()) : null;
        return new Trial.Output(name, resources.storage(name), elements, image);
    }
}
