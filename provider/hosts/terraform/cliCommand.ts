export { parseCommand } from "./guard/cliCommand";
