package dev.lanewise.cli.output;

/** The forms that a report can take. */
public enum Format {
    TEXT,
    JSON,
    SARIF
}
