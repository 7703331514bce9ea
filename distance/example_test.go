package distance_test

import (
	"fmt"
	"log"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/profile"
)

func isolates() *profile.Table {
	table, err := profile.New([]string{"abcZ", "adk", "gyrB", "recA", "tpi"}, []string{"ann", "bob", "cat"}, [][]string{
		{"1", "1", "1", "1", "1"},
		{"1", "2", "", "", ""},
		{"", "2", "7", "7", "1"},
	})
	if err != nil {
		log.Fatal(err)
	}
	return table
}

func ExampleMissing() {
	for _, missing := range []distance.Missing{distance.Ignore, distance.Scale, distance.AsAllele, distance.DropLoci} {
		profiles, err := distance.New(isolates(), distance.Options{Missing: missing})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(profiles.Between(0, 1), "of", profiles.NumLoci())
	}
	// Output:
	// 1 of 5
	// 3 of 5
	// 4 of 5
	// 1 of 1
}

func ExampleProfiles_Rows() {
	profiles, err := distance.New(isolates(), distance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(profiles.Rows(true, func(_ int, distances []int32) error {
		_, err := fmt.Println(distances)
		return err
	}), profiles.Directed(0, 1))
	// Output:
	// [0 3 4]
	// [4 0 4]
	// [4 3 0]
	// <nil> 3
}

func ExampleProfiles_Pairs() {
	table := isolates()
	profiles, err := distance.New(table, distance.Options{})
	if err == nil {
		err = profiles.Pairs(1, func(a, b, distance int) error {
			_, err := fmt.Println(table.Name(a), table.Name(b), distance)
			return err
		})
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// ann bob 1
	// bob cat 0
}
