package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/text"
)

// choice is a flag with a fixed set of values.
type choice struct {
	value   *string
	allowed []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "string" }

func (c choice) Set(value string) error {
	if value = strings.ToLower(value); !slices.Contains(c.allowed, value) {
		return fmt.Errorf("it must be %s", alternatives(c.allowed))
	}
	*c.value = value
	return nil
}

// addChoice declares a flag whose default is what value holds. %s in usage stands for the values.
func addChoice(command *cobra.Command, value *string, name string, allowed []string, usage string) {
	command.Flags().Var(choice{value, allowed}, name, fmt.Sprintf(usage, alternatives(allowed)))
	cobra.CheckErr(command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp)))
}

func addEncodingFlag(command *cobra.Command, name *string) {
	command.Flags().StringVar(name, "encoding", "", "the character encoding's `NAME` (default: UTF-8, UTF-16 or Windows-1252, by content)")
}

func checkEncoding(name string) error {
	if _, err := text.LookUpEncoding(name); err != nil {
		return usageError("--encoding: %w", err)
	}
	return nil
}

func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// arguments checks the number of positional arguments against the command's usage line.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError("too few arguments for '%s'", command.UseLine())
		case most >= 0 && len(args) > most:
			return usageError("unexpected argument %q for '%s'", args[most], command.UseLine())
		}
		return nil
	}
}

func argument(args []string, i int) string {
	if i < len(args) {
		return args[i]
	}
	return ""
}
