package dev.lanewise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.lanewise.cli.output.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** What one call of the command line, made inside the test's JVM, came to. */
public record Call(int exitCode, String out, String err) {
    /** Calls the command with each argument's {@code toString}. */
    public static Call of(Object... arguments) {
        List<String> words = Arrays.stream(arguments).map(String::valueOf).toList();
        return capturing(terminal -> Main.run(words, terminal));
    }

    public static Call capturing(ToIntFunction<Terminal> action) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = action.applyAsInt(new Terminal(Terminal.Stream.plain(out), Terminal.Stream.plain(err)));
        return new Call(
                exitCode,
                out.toString(UTF_8).replace("\r\n", "\n"),
                err.toString(UTF_8).replace("\r\n", "\n"));
    }

    /** Reads standard output as JSON and follows member names and indices. Small whole numbers are Integers. */
    public Object json(Object... path) {
        try (JsonParser parser = new JsonFactory().createParser(out)) {
            parser.nextToken();
            Object value = read(parser);
            for (Object step : path) {
                value = step instanceof Integer index ? ((List<?>) value).get(index) : ((Map<?, ?>) value).get(step);
            }
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(out + err, e);
        }
    }

    private static Object read(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                Map<String, Object> members = new LinkedHashMap<>();
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    members.put(name, read(parser));
                }
                yield members;
            }
            case START_ARRAY -> {
                List<Object> elements = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    elements.add(read(parser));
                }
                yield elements;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> null;
            default -> parser.getText();
        };
    }
}
