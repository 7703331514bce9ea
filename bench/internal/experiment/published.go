package experiment

// The paper's own figures, as methods beside ours.
const (
	paperStatic  = "Paper, ab initio"
	paperDynamic = "Paper, dynamic"
)

// publishedMegabytes holds the memory tables of Espada et al., for 10% to 100% of each data set.
var publishedMegabytes = map[string]map[string][]float64{
	"C. difficile": {
		paperStatic:  {6.94, 7.87, 8.90, 10.54, 12.54, 14.93, 17.98, 21.42, 26.29, 31.18},
		paperDynamic: {21.05, 24.14, 27.73, 32.52, 39.12, 46.76, 55.34, 65.21, 77.17, 89.37},
	},
	"Moraxella": {
		paperStatic:  {7.93, 9.71, 13.17, 17.10, 23.80, 30.80, 43.92, 49.65, 63.66, 79.70},
		paperDynamic: {23.97, 30.16, 40.63, 54.86, 74.08, 106.20, 133.99, 163.36, 219.69, 263.23},
	},
	"Yersinia cgMLST": {
		paperStatic:  {20.96, 38.98, 78.79, 131.39, 195.35, 261.86, 376.26, 465.27, 612.67, 724.01},
		paperDynamic: {85.10, 142.42, 240.36, 415.18, 565.25, 841.66, 1100.50, 1374.02, 1684.4, 1997.67},
	},
	"Salmonella": {
		paperStatic:  {62.60, 154.52, 319.87, 575.05, 886.04, 1274.59, 1754.89, 2285.91, 2872.80, 3435.51},
		paperDynamic: {210.45, 520.83, 1041.22, 1772.00, 2667.96, 3883.46, 5242.21, 6841.03, 8574.12, 10482.84},
	},
}
