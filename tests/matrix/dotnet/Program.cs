// Prints ASP.NET Identity's hash of a password. The arguments are the format's name and the password.
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

var mode = Enum.Parse<PasswordHasherCompatibilityMode>(args[0]);
var options = Options.Create(new PasswordHasherOptions { CompatibilityMode = mode });
Console.WriteLine(new PasswordHasher<string>(options).HashPassword("user", args[1]));
